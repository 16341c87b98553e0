import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeProject } from '../loading/testing/write-project';
import { eventually, serveExtensions } from './testing/serve-extensions';

const greeter = (description, from = '../lib/greeting.js') => `
  import { greeting } from '${from}';
  import { opened } from '../lib/pool.js';
  export default {
    description: '${description}',
    onUnload() { console.error('unloaded ${description}'); },
    execute() { return { greeting, opened: opened() }; },
  };`;

test.each(['commonjs', 'module'])('follows edits in a project of type %s', async (type) => {
  const cwd = writeProject({
    'package.json': { type },
    'extensions/greet.ts': greeter('First'),
    'lib/greeting.ts': `import { word } from './word.js'; export const greeting = word;`,
    'lib/word.ts': `export const word = 'hello';`,
    'lib/pool.ts': `globalThis.pools = (globalThis.pools ?? 0) + 1; export const opened = () => globalThis.pools;`,
  });
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const server = await serveExtensions(cwd, { args: ['--watch'] });
  // A file that has not changed is never run again.
  const greets = (greeting) =>
    eventually(async () => expect(await server.call('greet')).toEqual({ greeting, opened: 1 }));
  await greets('hello');

  write('lib/word.ts', `export const word = 'hi';`);
  await greets('hi');
  await server.logged(/unloaded First/);

  write('lib/word.ts', `export const word = ;`);
  await server.logged(/greet\.ts keeps its last good version\. SyntaxError.*word\.ts:1/);
  await greets('hi');
  write('lib/word.ts', `export const word = 'hey';`);
  await greets('hey');
  expect(server.notifications).toBe(0);

  write('extensions/greet.ts', greeter('Second', '../lib/later.js'));
  await server.logged(/keeps its last good version.*later/);
  write('lib/later.ts', `export const greeting = 'at last';`);
  await greets('at last');
  await eventually(() => expect(server.notifications).toBe(1));

  write('extensions/greet_meta.yaml', 'description: Third');
  await eventually(async () => expect((await server.tools()).greet.description).toBe('Third'));

  rmSync(join(cwd, 'extensions/greet.ts'));
  await server.logged(/unloaded Second/);
  await eventually(async () => expect(await server.tools()).toEqual({}));
  expect((await server.stop()).stderr.match(/unloaded Second/g)).toHaveLength(1);
});

test('follows imported types, a late executable, and hands state over', async () => {
  const counter = (step) => `module.exports = {
    description: 'Count', count: 0,
    onSuspend() { return { count: this.count }; },
    onResume({ count }) { this.count = count; },
    execute() { return { count: (this.count += ${step}) }; },
  };`;
  const cwd = writeProject({
    'extensions/count.js': counter(1),
    'extensions/find.ts': `import type { Query } from './_types';\n/** Find. */\nexport default (query: Query) => query;`,
    'extensions/_types.ts': 'export interface Query { text: string }',
    'extensions/late/module.json': { description: 'Late', executable: 'run.js' },
  });
  const write = (name, text) => writeFileSync(join(cwd, 'extensions', name), text);
  const server = await serveExtensions(cwd, { args: ['--watch'] });
  expect(await server.call('count')).toEqual({ count: 1 });

  write('count.js', counter(10));
  write('_types.ts', 'export interface Query { text: string; limit: number }');
  write('late/run.js', `console.log('{"here":true}')`);
  await eventually(async () => {
    const { find, late } = await server.tools();
    expect([find.inputSchema.required, late.description]).toEqual([['text', 'limit'], 'Late']);
  });
  expect(await server.call('count')).toEqual({ count: 11 });
  await server.stop();
});
