import { MODERN } from '../measure/callers.mjs';
import { compare } from '../measure/compare.mjs';
import { median } from '../measure/statistics.mjs';
import { change, printTable, verdict } from '../print-table.mjs';
import { REST } from '../setups.mjs';

// Two processes with the same code differ by more than is looked for here.
const COPIES = 5;
const OTHER_CALLS = 500;
const SERVERS = ['plain', 'mounted', 'sdk-2'];

/** What the app's own traffic pays for an endpoint that is mounted, and has been used. */
export async function mounting(options) {
  const { operation } = options;
  const rows = [];
  for (const framework of options.frameworks) {
    const kinds = SERVERS.map((server) => ({ ...REST, server, framework, operation }));
    const results = await compare(Array.from({ length: COPIES }, () => kinds).flat(), options, mixTraffic);
    const [plain, mounted, peer] = SERVERS.map((server) =>
      results.filter((each) => each.server === server).map(({ cpuMicros }) => cpuMicros),
    );
    const ratio = median(mounted) / median(plain);
    rows.push({
      Framework: framework,
      'Plain, µs': withRange(plain),
      'Mounted, µs': withRange(mounted),
      Change: change(ratio),
      'With SDK 2 instead': change(median(peer) / median(plain)),
      Target: verdict(ratio < 1.03),
    });
  }
  printTable("CPU per request of the app's own traffic. Target: under 3% more.", rows);
}

/** V8 favours a server that has only ever seen one request, as no real one has. So each sees others first. */
async function mixTraffic(subject) {
  for (const operation of ['read', 'write']) {
    for (const protocol of subject.setup.server === 'plain' ? [REST.protocol] : [REST.protocol, MODERN]) {
      await subject.greet(protocol, operation);
      await subject.call(OTHER_CALLS);
    }
  }
  await subject.greet();
}

function withRange(figures) {
  const [least, most] = [Math.min(...figures), Math.max(...figures)];
  return `${median(figures).toFixed(0)} (${least.toFixed(0)} to ${most.toFixed(0)})`;
}
