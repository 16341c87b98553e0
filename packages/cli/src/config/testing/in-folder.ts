import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const start = process.cwd();
const folders = [];
afterEach(() => process.chdir(start));
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** Writes a project, and works in it until the test ends. */
export function inFolder(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'x-scan é ')));
  folders.push(folder);
  for (const [name, content] of Object.entries({ 'package.json': '{}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  process.chdir(folder);
  return folder;
}
