// Runs the official suite against a fixture server, and fails unless every claimed scenario ran and passed.
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from '@x/server';
import { EXCEPTIONS, SCENARIOS } from './claims.mjs';
import { fixtureRegistry } from './fixture-registry.mjs';

const SUITE_LIMIT_MS = 60_000;
const installed = join(import.meta.dirname, 'node_modules');
const suite = join(installed, '@modelcontextprotocol', 'conformance', 'dist', 'index.js');

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The `node` package gets its binary by an install script, which npm may not run. These packages hold it. */
function node22() {
  if (parseInt(process.versions.node) >= 22) return process.execPath;
  const folder = Object.keys(readJson(import.meta.dirname, 'package.json').optionalDependencies)
    .map((name) => join(installed, name))
    .find(existsSync);
  if (!folder) throw new Error('The suite needs Node 22, and none is installed for this platform.');
  return join(folder, readJson(folder, 'package.json').bin.node);
}

/** The suite's exit code says nothing, since it also tries features that are not offered. Its files do. */
async function runSuite(revision) {
  const server = await serve(fixtureRegistry(), { transport: 'streamable-http', port: 0, dynamic: true });
  const folder = mkdtempSync(join(tmpdir(), 'conformance-'));
  const flags = ['--url', server.url, '--suite', 'all', '--spec-version', revision, '--output-dir', folder];
  try {
    const stderr = await new Promise((resolve) => {
      execFile(node22(), [suite, 'server', ...flags], { timeout: SUITE_LIMIT_MS }, (error, _stdout, text) =>
        resolve(text || error?.message),
      );
    });
    const finished = readdirSync(folder).filter((name) => existsSync(join(folder, name, 'checks.json')));
    if (!finished.length) console.error(stderr);
    return new Map(
      finished.map((name) => [
        /^server-(.+)-\d{4}-\d\d-\d\dT/.exec(name)[1],
        readJson(folder, name, 'checks.json'),
      ]),
    );
  } finally {
    rmSync(folder, { recursive: true });
    await server.close();
  }
}

function faultsOf(checks = []) {
  const judged = checks.filter(({ status }) => status !== 'INFO');
  // The suite adds this check to every scenario, even to one that tried nothing.
  if (judged.every(({ id }) => id === 'wire-schema-valid')) return ['It did not run.'];
  return judged
    .filter(({ id, status }) => status !== 'SUCCESS' && status !== EXCEPTIONS[id])
    .map(({ id, status, errorMessage, description }) => `${status} ${id}: ${errorMessage ?? description}`);
}

for (const [revision, scenarios] of Object.entries(SCENARIOS)) {
  const checks = await runSuite(revision);
  for (const scenario of scenarios) {
    const faults = faultsOf(checks.get(scenario));
    const excepted = checks.get(scenario)?.filter(({ id, status }) => status === EXCEPTIONS[id]) ?? [];
    const notes = [...faults, ...excepted.map(({ id, status }) => `expected ${status} ${id}`)];
    console.log([`${faults.length ? 'FAIL' : 'pass'} ${revision} ${scenario}`, ...notes].join('\n     '));
    if (faults.length) process.exitCode = 1;
  }
}
