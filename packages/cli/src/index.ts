import { parseArguments } from './arguments/parse-arguments';
import { reportFailure } from './report-failure';
import { runInvocation } from './run-invocation';

async function main(): Promise<number> {
  const invocation = parseArguments(process.argv.slice(2), process.env);
  return invocation ? runInvocation(invocation) : 0;
}

// A reader that leaves early, as `head` does, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

void main()
  .catch(reportFailure)
  .then((exitCode) => {
    process.exitCode = exitCode;
  });
