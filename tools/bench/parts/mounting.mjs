import { MODERN } from '../measure/callers.mjs';
import { compare } from '../measure/compare.mjs';
import { median } from '../measure/statistics.mjs';
import { change, printTable, verdict } from '../print-table.mjs';
import { REST } from '../setups.mjs';

// Two processes with the same code differ by a few percent, which is all that is looked for here.
const COPIES = 3;
const TOOL_CALLS = 500;

/** What the app's own traffic pays for an endpoint that is mounted, and has been used. */
export async function mounting(options) {
  const rows = [];
  for (const framework of options.frameworks) {
    const pair = ['plain', 'mounted'].map((server) => ({
      ...REST,
      server,
      framework,
      operation: options.operation,
    }));
    const setups = Array.from({ length: COPIES }, () => pair).flat();
    const results = await compare(setups, { ...options, rounds: options.rounds * 2 }, useEndpoint);
    const [plain, mounted] = pair.map(({ server }) =>
      median(results.filter((each) => each.server === server).map(({ cpuMicros }) => cpuMicros)),
    );
    rows.push({
      Framework: framework,
      'Plain, µs': plain.toFixed(1),
      'Mounted, µs': mounted.toFixed(1),
      Change: change(mounted / plain),
      Target: verdict(mounted / plain < 1.03),
    });
  }
  printTable("CPU per request of the app's own traffic. Target: under 3% more.", rows);
}

async function useEndpoint(subject) {
  if (subject.setup.server !== 'mounted') return;
  await subject.greet(MODERN);
  await subject.call(TOOL_CALLS);
  await subject.greet();
}
