import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Miniflare } from 'miniflare';
import { call, connect, NEW_SDK, OLD_SDK } from '../cli/testing/sdk-clients';
import { runCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';
import { bundleWorker } from './testing/bundle-worker';

const APP = `
import { Hono } from 'hono';
interface Note { text: string; pinned?: boolean }
export const app = new Hono<{ Bindings: { REGION: string; NOTES: any } }>();

/** Save a note. */
app.put('/notes/:key', async (c) => {
  const note = await c.req.json<Note>();
  await c.env.NOTES.put(c.req.param('key'), note.text);
  return c.json({ region: c.env.REGION });
});`;

const WORKER = `
import { mountMcp } from '@x/hono-adapter';
import { app } from './app';
import { bindings } from './bindings';
mountMcp(app, { bindings });
export default app;`;

let worker;
let cwd;

beforeAll(async () => {
  cwd = writeProject({ 'app.ts': APP, 'tsconfig.json': { compilerOptions: { strict: true } } });
  expect(await runCommand(['app.ts', '--output', 'ts'], { cwd })).toMatchObject({ code: 0 });
  writeFileSync(join(cwd, 'worker.ts'), WORKER);
  worker = new Miniflare({
    modules: [{ type: 'ESModule', path: 'worker.js', contents: await bundleWorker(join(cwd, 'worker.ts')) }],
    compatibilityDate: '2026-04-01',
    compatibilityFlags: ['nodejs_compat'],
    bindings: { REGION: 'north' },
    kvNamespaces: ['NOTES'],
    host: '127.0.0.1',
    // Or Miniflare would download a sample `request.cf`.
    cf: false,
  });
  await worker.ready;
}, 180_000);
afterAll(() => worker?.dispose());

test.each([
  ['new', NEW_SDK],
  ['old', OLD_SDK],
])('a Worker serves the types of its source, and its env reaches the route (%s client)', async (key, sdk) => {
  const client = await connect(sdk, new sdk.Http(new URL('/mcp', await worker.ready)));
  const { tools } = await client.listTools();
  expect(tools).toMatchObject([
    {
      name: 'notes-update',
      description: 'Save a note.',
      inputSchema: { properties: { pinned: { type: 'boolean' } }, required: ['key', 'text'] },
    },
  ]);
  expect(await call(client, 'notes-update', { key, text: 'Buy milk' })).toEqual({ region: 'north' });
  expect(await (await worker.getKVNamespace('NOTES')).get(key)).toBe('Buy milk');
  await client.close();
});
