import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeProject } from '../apps/write-project.mjs';
import { median } from '../measure/statistics.mjs';
import { printTable, verdict } from '../print-table.mjs';

const SIZES = [200, 2000];
const MOST_ROUNDS = 3;
const X_SCAN = 'node_modules/x-scan/bin/x-scan.js';
const TSC_6 = 'node_modules/typescript/bin/tsc';
const TSC_7 = 'node_modules/@typescript/native/bin/tsc';
const PROJECT_PROCESS = join(import.meta.dirname, '../measure/project-process.mjs');

/** How long a scan and a start take, each in a new process, beside the app's own start and type check. */
export function scanning({ frameworks, rounds }) {
  const results = frameworks.map((framework) => ({
    framework,
    sizes: timeProjects(framework, Math.min(rounds, MOST_ROUNDS)),
  }));
  const projects = results.flatMap(({ framework, sizes }) =>
    sizes.map((times, index) => ({ ...times, label: { Framework: framework, Routes: SIZES[index] } })),
  );
  printTable(
    'Seconds for 200 routes and for 2,000. Target: at most 12 times as long.',
    results.map(({ framework, sizes: [few, many] }) => {
      const growth = (key) =>
        `${few[key].toFixed(2)}, ${many[key].toFixed(2)}: ${(many[key] / few[key]).toFixed(1)} ×`;
      return {
        Framework: framework,
        'scan(app)': growth('scan'),
        'x-scan, with source': growth('command'),
        Target: verdict(many.scan <= 12 * few.scan && many.command <= 12 * few.command),
      };
    }),
  );
  printTable(
    "Seconds for x-scan with source reading. Target: at most the app's start and its tsc --noEmit, by TypeScript 6.",
    projects.map(({ label, command, own, tsc6, tsc7 }) => ({
      ...label,
      'x-scan': command.toFixed(2),
      Start: own.toFixed(2),
      'tsc 6': tsc6.toFixed(2),
      'tsc 7': tsc7.toFixed(2),
      Ratio: (command / (own + tsc6)).toFixed(2),
      Target: verdict(command <= own + tsc6),
    })),
  );
  printTable(
    'Seconds until the app listens, and with bindings has its tools. Target: at most 0.5 more.',
    projects.map(({ label, own, yaml, module }) => ({
      ...label,
      Own: own.toFixed(2),
      'More with YAML': `${(yaml - own).toFixed(2)}, ${verdict(yaml - own <= 0.5)}`,
      'More with a module': `${(module - own).toFixed(2)}, ${verdict(module - own <= 0.5)}`,
    })),
  );
}

function timeProjects(framework, length) {
  const root = mkdtempSync(join(tmpdir(), 'x-scan-bench-'));
  try {
    const timers = SIZES.map((routes) => timerFor(join(root, String(routes)), framework, routes));
    const rounds = Array.from({ length }, () => timers.map((time) => time()));
    return rounds[0].map((first, size) =>
      Object.fromEntries(
        Object.keys(first).map((key) => [key, median(rounds.map((each) => each[size][key]))]),
      ),
    );
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** Writes and builds a project, and gives the function that times each step on it once. */
function timerFor(cwd, framework, routes) {
  const run = (...words) => {
    const start = performance.now();
    const text = execFileSync(process.execPath, words, {
      cwd,
      // Each scan is a first one.
      env: { ...process.env, XDG_CACHE_HOME: mkdtempSync(`${cwd}-cache-`) },
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 28,
    });
    return { seconds: (performance.now() - start) / 1000, ...(text.startsWith('{') && JSON.parse(text)) };
  };
  const checked = ({ seconds, modules, tools = modules.length }) => {
    const typed = modules?.filter(({ inputSchema }) => inputSchema.properties?.state).length;
    if (tools !== routes) throw new Error(`${routes} routes on ${framework} gave ${tools} tools.`);
    if (modules && typed !== (routes * 2) / 5)
      throw new Error(`Only ${typed} bodies were read on ${framework}.`);
    return seconds;
  };
  writeProject(cwd, framework, routes);
  for (const format of ['yaml', 'ts']) run(X_SCAN, 'src/main.ts', '--output', format);
  // Built apart, so that the app's own type check stays its own.
  run(TSC_7, '--ignoreConfig', '--noCheck', '--module', 'node20', 'bindings/index.ts');
  run(TSC_7);
  return () => ({
    own: run(PROJECT_PROCESS, 'own', framework).seconds,
    yaml: checked(run(PROJECT_PROCESS, 'yaml', framework)),
    module: checked(run(PROJECT_PROCESS, 'module', framework)),
    scan: checked(run(PROJECT_PROCESS, 'scan', framework)),
    command: checked(run(X_SCAN, 'src/main.ts', '--json')),
    tsc6: run(TSC_6, '--noEmit').seconds,
    tsc7: run(TSC_7, '--noEmit').seconds,
  });
}
