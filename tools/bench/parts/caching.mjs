import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeProject } from '../apps/write-project.mjs';
import { median } from '../measure/statistics.mjs';
import { printTable } from '../print-table.mjs';

const ROUTES = 500;
const MOST_ROUNDS = 3;
const COMMAND = [process.execPath, 'node_modules/x-scan/bin/x-scan.js', 'src/main.ts', '--json'];

/** The CPU that a scan takes with an empty cache, with a full one, and after one file was edited. */
export function caching({ frameworks, rounds }) {
  const rows = frameworks.map((framework) => {
    const times = Array.from({ length: Math.min(rounds, MOST_ROUNDS) }, () => timeScans(framework));
    const share = (key) => median(times.map((each) => each[key] / each.first)).toFixed(2);
    return {
      Framework: framework,
      'First, CPU s': median(times.map(({ first }) => first)).toFixed(1),
      'Repeat, × first': share('repeat'),
      'After an edit, × first': share('edited'),
    };
  });
  printTable(`A scan of ${ROUTES} routes by the command, in all of its processes.`, rows);
}

function timeScans(framework) {
  const root = mkdtempSync(join(tmpdir(), 'x-scan-bench-'));
  try {
    writeProject(join(root, 'app'), framework, ROUTES);
    const [first, repeat] = [scan(root), scan(root)];
    appendFileSync(join(root, 'app/src/things0.ts'), 'interface Fields { addedLater?: string }\n');
    const edited = scan(root);
    if (JSON.parse(first.report).modules.length !== ROUTES)
      throw new Error(`Tools are missing on ${framework}.`);
    if (repeat.report !== first.report) throw new Error(`A repeated scan differs on ${framework}.`);
    if (!edited.report.includes('addedLater')) throw new Error(`An edit was not seen on ${framework}.`);
    return { first: first.seconds, repeat: repeat.seconds, edited: edited.seconds };
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** Node does not tell what a child has used. The shell's `times` does, in its last line. */
function scan(root) {
  const { stdout, stderr, status } = spawnSync('sh', ['-c', '"$@" && times >&2', 'sh', ...COMMAND], {
    cwd: join(root, 'app'),
    env: { ...process.env, XDG_CACHE_HOME: join(root, 'cache') },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`The scan failed: ${stderr}`);
  const userAndSystem = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const seconds = userAndSystem.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0);
  return { report: stdout, seconds };
}
