import { parseArguments } from './arguments/parse-arguments';
import { withWayToInput } from './arguments/with-way-to-input';
import { reportFailure } from './report-failure';
import { runInvocation } from './run-invocation';

async function main(): Promise<number> {
  const invocation = parseArguments(process.argv.slice(2), process.env);
  if (!invocation) return 0;
  return runInvocation(invocation).catch((error: unknown) => {
    throw withWayToInput(error, invocation.call);
  });
}

// A reader that leaves early, as `head` does, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

void main()
  .catch(reportFailure)
  .then((exitCode) => {
    process.exitCode = exitCode;
  });
