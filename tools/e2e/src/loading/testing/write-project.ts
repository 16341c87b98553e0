import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from '../../cli/testing/start-command';

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** Writes a project that can import what this repository has installed. Objects become JSON. */
export function writeProject(files, { packagesOf = '.' } = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'x-scan-')));
  folders.push(folder);
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const project = join(folder, 'packages', 'app');
  mkdirSync(project, { recursive: true });
  symlinkSync(join(ROOT, packagesOf, 'node_modules'), join(folder, 'packages', 'node_modules'), 'junction');

  for (const [name, content] of Object.entries({ 'package.json': {}, ...files })) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return project;
}
