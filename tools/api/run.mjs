// Compares the built packages' public API with the reports in api/. With --write, it rewrites them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { listPackages, ROOT } from '../pack/list-packages.mjs';
import { commandReport } from './command-report.mjs';
import { libraryReport } from './library-report.mjs';
import { routeReport } from './route-report.mjs';
import { undocumentedExports } from './undocumented-exports.mjs';

const REPORTS = join(ROOT, 'api');

const libraries = listPackages()
  .filter(({ manifest }) => manifest.main)
  .map(({ folder }) => folder);
const reports = [
  ...libraries.map((folder) => [`${basename(folder)}.txt`, libraryReport(folder)]),
  ['command.txt', commandReport(ROOT)],
  ['routes.txt', await routeReport()],
];

if (process.argv.includes('--write')) {
  mkdirSync(REPORTS, { recursive: true });
  for (const [name, text] of reports) writeFileSync(join(REPORTS, name), text);
}

const problems = [...undocumentedExports(libraries), ...reports.flatMap(driftOf)];
console.log(problems.length ? problems.join('\n') : `The API matches its ${reports.length} reports.`);
if (problems.length) process.exitCode = 1;

function driftOf([name, text]) {
  const file = join(REPORTS, name);
  const promised = existsSync(file) ? readFileSync(file, 'utf8').split(/\r?\n/) : [];
  const actual = text.split('\n');
  const line = actual.findIndex((each, index) => each !== promised[index]);
  if (line < 0 && promised.length === actual.length) return [];
  const at = line < 0 ? actual.length : line;
  return (
    `api/${name}:${at + 1} is out of date. Run \`npm run api\`, and check that its diff breaks no caller.\n` +
    `  - ${promised[at] ?? ''}\n  + ${actual[at] ?? ''}`
  );
}
