import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCommand } from '../cli/testing/start-command';
import { writeProject } from './testing/write-project';

test('a later scan sees what changed, whatever state the cache is in', async () => {
  const cwd = writeProject({
    'note.ts': 'export interface Note { title: string }',
    'main.ts': `
      import express from 'express';
      import type { Note } from './note';
      const add = (req, res) => res.json(req.body as Note);
      const addDraft = (req, res) => res.json(req.body.draft);
      const wrap = (handler) => (req, res) => handler(req, res);
      export default express().post('/notes', wrap(process.env.DRAFTS ? addDraft : add));`,
  });
  const cache = join(cwd, '..', 'cache');
  const scanFields = async (env = {}) => {
    const { stdout } = await runCommand(['main.ts', '--json'], {
      cwd,
      env: { XDG_CACHE_HOME: cache, ...env },
    });
    return Object.keys(JSON.parse(stdout).modules[0].inputSchema.properties);
  };

  expect(await scanFields()).toEqual(['title']);
  expect(await scanFields({ DRAFTS: '1' })).toEqual(['draft']);
  writeFileSync(join(cwd, 'note.ts'), 'export interface Note { label: string }');
  expect(await scanFields()).toEqual(['label']);

  const entries = readdirSync(join(cache, 'x-scan')).filter((name) => /^(source|compiled)-/.test(name));
  expect(entries.length).toBeGreaterThan(2);
  for (const name of entries) writeFileSync(join(cache, 'x-scan', name), 'damaged');
  expect(await scanFields()).toEqual(['label']);
  expect(await scanFields({ XDG_CACHE_HOME: join(cwd, 'main.ts') })).toEqual(['label']);
  expect(readdirSync(cwd).sort()).toEqual(['main.ts', 'note.ts', 'package.json']);
});
