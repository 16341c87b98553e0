import { compare } from '../measure/compare.mjs';
import { change, printTable, verdict } from '../print-table.mjs';
import { chosen, OURS } from '../setups.mjs';

/** Whether a call costs more in a large API. One protocol for each way of serving covers all the code. */
export async function tools(options) {
  const rows = [];
  for (const framework of options.frameworks) {
    for (const setup of chosen([OURS[0], OURS[3]], framework, options)) {
      const sizes = [10, 2000].map((routes) => ({ ...setup, routes }));
      const [few, many] = await compare(sizes, options);
      const ratio = many.cpuMicros / few.cpuMicros;
      rows.push({
        Framework: framework,
        Setup: setup.label,
        Protocol: setup.protocol,
        '10 tools, µs': few.cpuMicros.toFixed(0),
        '2,000 tools, µs': many.cpuMicros.toFixed(0),
        Change: change(ratio),
        Target: verdict(ratio <= 1.15),
      });
    }
  }
  printTable('CPU per call by the number of tools. Target: within 15%.', rows);
}
