import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newerVersionWarnings } from './newer-version-warnings';

const root = mkdtempSync(join(tmpdir(), 'x-scan-'));
afterAll(() => rmSync(root, { recursive: true }));

function entryBeside(name, version) {
  const project = mkdtempSync(join(root, 'app-'));
  const folder = join(project, 'node_modules', name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ version }));
  return join(project, 'src', 'main.ts');
}

test.each([
  ['express', 'express', 'express'],
  ['nest', '@nestjs/core', '@nestjs/common'],
  ['hono', 'hono', 'hono'],
])("%s gets a warning from the first major past its adapter's peer range", (framework, name, peer) => {
  const { peerDependencies } = require(`@x/${framework}-adapter/package.json`);
  const newest = Number(/\^(\d+)[.\d]*$/.exec(peerDependencies[peer])[1]);

  expect(newerVersionWarnings(framework, entryBeside(name, `${newest}.99.0`))).toEqual([]);
  expect(newerVersionWarnings(framework, entryBeside(name, `${newest + 1}.0.0-rc.1`))).toEqual([
    expect.stringContaining(`${name} up to version ${newest}, and this app has ${newest + 1}.0.0-rc.1`),
  ]);
});

test('a framework of unknown version gets none', () => {
  expect(newerVersionWarnings('hono', entryBeside('hono', undefined))).toEqual([]);
  expect(newerVersionWarnings('hono', entryBeside('express', '9.0.0'))).toEqual([]);
});
