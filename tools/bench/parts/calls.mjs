import { compare } from '../measure/compare.mjs';
import { megabytes, printTable, verdict } from '../print-table.mjs';
import { chosen, OURS, peersOn, REST } from '../setups.mjs';

const MOST_TIMES_REST = { express: 3, nest: 3, hono: Infinity };

/** What one call costs over REST, through x-scan, and as a hand-written tool. */
export async function calls(options) {
  for (const framework of options.frameworks) {
    const ours = chosen(OURS, framework, options);
    const setups = [
      { ...REST, framework, operation: options.operation },
      ...ours,
      ...chosen(peersOn(framework), framework, options),
    ];
    const results = await compare(setups, options);
    const [rest] = results;
    const bestPeer = Math.min(...results.slice(1 + ours.length).map(({ cpuMicros }) => cpuMicros));

    const rows = results.map(({ label, protocol, cpuMicros, rate, p99Ms, rssBytes }, index) => {
      const timesRest = cpuMicros / rest.cpuMicros;
      const isJudged = ours.includes(setups[index]) && bestPeer < Infinity;
      return {
        Setup: label,
        Protocol: protocol,
        'CPU µs': cpuMicros.toFixed(0),
        '× REST': timesRest.toFixed(2),
        '× best peer': isJudged ? (cpuMicros / bestPeer).toFixed(2) : '',
        'Calls/s': rate.toFixed(0),
        'p99 ms': p99Ms.toFixed(1),
        'RSS MB': megabytes(rssBytes),
        Target: isJudged ? verdict(timesRest <= MOST_TIMES_REST[framework] && cpuMicros < bestPeer) : '',
      };
    });
    printTable(`A call on ${framework}. Target: below every peer, and off Hono at most 3 × REST.`, rows);
  }
}
