// The benchmark behind docs/performance.md. A missed target is reported; only a wrong answer fails the run.
import { cpus, loadavg, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { OPERATIONS } from './measure/operations.mjs';
import { caching } from './parts/caching.mjs';
import { calls } from './parts/calls.mjs';
import { heap } from './parts/heap.mjs';
import { mounting } from './parts/mounting.mjs';
import { profile } from './parts/profile.mjs';
import { scanning } from './parts/scanning.mjs';
import { tools } from './parts/tools.mjs';
import { FRAMEWORKS } from './setups.mjs';

const DEFAULT_PARTS = { calls, tools, mounting, scanning, caching, heap };
const PARTS = { ...DEFAULT_PARTS, profile };

const USAGE = `Usage: npm run bench -- [${Object.keys(PARTS).join('|')}]...
  --framework <name>   ${FRAMEWORKS.join(', ')}; may be repeated
  --operation <name>   ${Object.keys(OPERATIONS).join(' or ')}
  --only <regex>       the setups to run, by name and protocol, such as "mounted 2026"
  --warm-up <n>        calls before any is measured
  --rounds <n>         turns that each setup gets
  --calls <n>          calls in a turn`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      framework: { type: 'string', multiple: true, default: FRAMEWORKS },
      operation: { type: 'string', default: 'read' },
      only: { type: 'string', default: '' },
      'warm-up': { type: 'string', default: '20000' },
      rounds: { type: 'string', default: '7' },
      calls: { type: 'string', default: '3000' },
    },
  });
  const countOf = (flag) => {
    if (/^[1-9]\d*$/.test(values[flag])) return Number(values[flag]);
    throw new Error(`--${flag} takes a whole number above 0, not "${values[flag]}".`);
  };
  return {
    parts: positionals.length ? positionals.map(oneOf(Object.keys(PARTS))) : Object.keys(DEFAULT_PARTS),
    frameworks: values.framework.map(oneOf(FRAMEWORKS)),
    operation: oneOf(Object.keys(OPERATIONS))(values.operation),
    only: new RegExp(values.only, 'i'),
    warmUp: countOf('warm-up'),
    rounds: countOf('rounds'),
    calls: countOf('calls'),
  };
}

const oneOf = (names) => (name) => {
  if (names.includes(name)) return name;
  throw new Error(`"${name}" is not one of ${names.join(', ')}.`);
};

let options;
try {
  options = readArguments();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(
  `Node ${process.version} on ${process.platform}, ${cpus().length} × ${cpus()[0].model}, ${memory}`,
);
for (const part of options.parts) {
  await PARTS[part](options);
  // The benchmark itself accounts for up to 2.
  console.log(`\nLoad over the last minute: ${loadavg()[0].toFixed(1)}`);
}
