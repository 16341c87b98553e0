import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ModuleResult, Registry, toTypeScriptClient } from '@x/core';
import { ApiKeyAuthenticator } from '@x/server';
import { z } from 'zod';
import { ROOT, runCommand } from '../cli/testing/start-command';
import { endlessModule, moduleOf, serveRpc } from './testing/servers';
import { load, typeErrors } from './testing/type-errors';

const STRICTEST = {
  lib: ['lib.es2020.d.ts', 'lib.dom.d.ts'],
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  erasableSyntaxOnly: true,
  stripInternal: true,
};

test('the exported client compiles, and calls the demo', async () => {
  const demo = spawn(process.execPath, [join(ROOT, 'apps/demo/dist/main.js')], {
    env: { ...process.env, PORT: '0' },
  });
  const ended = once(demo, 'close');
  try {
    const args = ['export', 'src/tasks/app.ts', '--format', 'client', '--skip-source'];
    const { stdout: source } = await runCommand(args, { cwd: join(ROOT, 'apps/demo') });
    const use = `import { createClient } from './client';
      const { tasks } = createClient({ url: '' }).api;
      tasks.list();
      tasks.create({ title: 'Sweep', priority: 'low', due: null });
      // @ts-expect-error
      tasks.create({ priority: 'low' });
      // @ts-expect-error
      tasks.create({ title: 'Sweep', priority: 'urgent' });`;
    expect(typeErrors({ 'client.ts': source, 'use.ts': use }, STRICTEST)).toBe('');

    let printed = '';
    for await (const chunk of demo.stdout) if ((printed += chunk).includes('curl')) break;
    const { createClient, ToolError } = load(source);
    const client = createClient({ url: /tools at (\S+)\/mcp/.exec(printed)[1] });
    const { id } = await client.api.tasks.create({ title: 'Sweep' });
    expect(await client.api.tasks.get({ id })).toMatchObject({ title: 'Sweep' });
    expect(await client.api.tasks.delete({ id })).toBeNull();
    const error = await client.api.tasks.get({ id }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ToolError);
    expect(error).toMatchObject({
      code: 'MODULE_EXECUTE_ERROR',
      details: { http_status: 404 },
      traceId: expect.stringMatching(/^[\da-f]{32}$/),
    });
  } finally {
    demo.kill();
    await ended;
  }
}, 180_000);

const ODD_IDS = [
  'then',
  'constructor',
  'new',
  'a',
  'a.name',
  'a.length.call',
  'a.then',
  'a.prototype',
  'a_b',
];
const ODD_TEXT = '*/ throw 1; /* `${x}` "\\ \u2028throw 2\r@ts-ignore\n@internal \u001b[31m *\u0000/';

test("odd IDs work, and users' text stays text", async () => {
  const node = z.object({
    get children() {
      return z.array(node);
    },
  });
  const inputSchema = z.object({
    [ODD_TEXT]: z.literal(ODD_TEXT).optional().describe(ODD_TEXT),
    pair: z.tuple([z.string(), z.number().optional()]).optional(),
    either: z.array(z.union([z.string(), z.object({ n: z.number() })])).optional(),
    counts: z.record(z.string(), z.number()).optional(),
    node: node.optional(),
  });
  const modules = ODD_IDS.map((id) =>
    moduleOf(id, () => id, { description: ODD_TEXT, inputSchema, outputSchema: z.string() }),
  );
  const source = toTypeScriptClient(new Registry(modules));
  const use = `import { createClient } from './client';
    export async function callAll(url: string): Promise<string[]> {
      const client = await createClient({ url });
      const { a } = client;
      // @ts-expect-error
      void (() => a({ node: { children: [{ children: [1] }] } }));
      // @ts-expect-error
      void (() => a({ counts: { n: 'one' } }));
      const inputs = { either: ['a', { n: 1 }], ${JSON.stringify(ODD_TEXT)}: ${JSON.stringify(ODD_TEXT)} as const };
      return Promise.all([client.$then(), client.constructor(), client.new({ pair: ['a', 1] }), a(inputs),
        a.name(), a.length.call(), a.$then(), a.prototype(), client.a_b()]);
    }`;
  expect(typeErrors({ 'client.ts': source, 'use.ts': use }, STRICTEST)).toBe('');
  expect(source.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Zl}]/u);
  const { callAll } = load(source + use.replace(/^import.*/, ''));
  expect(await callAll((await serveRpc(modules)).origin)).toEqual(ODD_IDS);
});

test('it sends headers, passes abort, and tells of every other way to fail', async () => {
  const { module, started, aborted } = endlessModule('wait');
  const modules = [
    module,
    moduleOf('whoami', (_inputs, { identity }) => identity.id),
    moduleOf('tail', () => new ModuleResult({ output: 'start', incomplete: 'It was stopped.' })),
  ];
  const keys = ['ada', 'bob'].map((id) => ({ id, key: `key-${id}` }));
  const { origin: url } = await serveRpc(modules, { authenticator: new ApiKeyAuthenticator({ keys }) });
  const { createClient } = load(toTypeScriptClient(new Registry(modules)));
  const client = createClient({ url: `${url}/`, headers: async () => ({ 'X-API-Key': 'key-ada' }) });

  expect(await client.whoami()).toBe('ada');
  expect(await client.whoami({}, { headers: { 'x-api-key': 'key-bob' } })).toBe('bob');
  await expect(client.tail()).rejects.toMatchObject({
    code: 'INCOMPLETE_RESULT',
    details: { result: 'start' },
  });
  await expect(createClient({ url }).whoami()).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  await expect(createClient({ url: `${url}/elsewhere` }).whoami()).rejects.toThrow('--rpc');

  const leaving = new AbortController();
  const waiting = client.wait({}, { signal: leaving.signal });
  await started;
  leaving.abort();
  await expect(waiting).rejects.toThrow('aborted');
  await aborted;
});
