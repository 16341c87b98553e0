import { execFileSync } from 'node:child_process';
import { Executor, ModuleResult, Registry, scan, tool } from '@x/express-adapter';
import express from 'express';
import { z } from 'zod';
import { AI_SDK, LANG_CHAIN } from './testing/agents';
import { endlessModule, moduleOf, silent } from './testing/servers';

const executorOf = (modules) => new Executor(new Registry(modules), { logger: silent, timeoutMs: 0 });
const bearer = (user) => ({ request: { headers: { authorization: `Bearer ${user}` } } });

let executor;
beforeAll(async () => {
  const app = express();
  app.get('/pages', tool({ query: z.object({ size: z.number() }) }), (req, res) =>
    req.query.size > 0
      ? res.json({ size: req.query.size, by: req.get('authorization') })
      : res.status(400).json({ error: 'size must be above 0' }),
  );
  const image = { type: 'image', contentType: 'image/png', base64: 'AA==' };
  executor = executorOf([
    ...(await scan(app, { onWarning() {} })),
    moduleOf('chart', () => new ModuleResult({ content: [image] })),
    moduleOf('refund', () => 'refunded', { annotations: { requiresApproval: true } }),
  ]);
});

describe.each([AI_SDK, LANG_CHAIN])('an agent of $name', ({ toolsOf, run, userOf }) => {
  test('is told what was wrong, corrects itself, and is refused nothing that the app accepts', async () => {
    const { offered, shown } = await run(toolsOf(executor, { context: bearer('ada') }), [
      ['pages-list', { size: 0 }],
      ['pages-list', { size: '2' }],
    ]);
    expect(offered['pages-list']).toMatchObject({ properties: { size: { type: 'number' } } });
    expect(offered.chart).toEqual({ type: 'object', properties: {} });
    expect(shown).toEqual([
      { failed: true, content: expect.stringMatching(/size must be above 0.*ai_guidance/) },
      { failed: false, content: '{"size":"2","by":"Bearer ada"}' },
    ]);
  });

  test('calls as the user of each run', async () => {
    const tools = toolsOf(executor, { contextOf: async (each) => bearer(userOf(each)) });
    const runs = ['ada', 'bob'].map((user) => run(tools, [['pages-list', { size: 1 }]], { user }));
    const callers = (await Promise.all(runs)).map(({ shown }) => JSON.parse(shown[0].content).by);
    expect(callers).toEqual(['Bearer ada', 'Bearer bob']);
  });

  test('is shown an image as an image', async () => {
    const { shown } = await run(toolsOf(executor), [['chart', {}]]);
    expect(shown[0].content).toMatchObject([{ type: expect.stringMatching(/^image/), data: 'AA==' }]);
  });

  test('gets approval only from someone who can be asked', async () => {
    const shownWith = async (context) =>
      (await run(toolsOf(executor, { context }), [['refund', {}]])).shown[0];
    expect(await shownWith({})).toEqual({ failed: true, content: expect.stringContaining('cannot_ask') });
    expect((await shownWith({ elicit: async () => ({ action: 'accept' }) })).content).toBe('refunded');
  });

  test('aborts the running call with its run', async () => {
    const { module, started, aborted } = endlessModule('wait');
    const stop = new AbortController();
    const running = run(toolsOf(executorOf([module])), [['wait', {}]], { signal: stop.signal });
    await started;
    stop.abort();
    await expect(running).rejects.toThrow(/abort/i);
    await aborted;
  });
});

test('neither library is loaded by an import, and a missing one is named', () => {
  const script = `const Module = require('node:module');
    const { require: load } = Module.prototype;
    Module.prototype.require = function (name) {
      if (/^(ai$|@langchain)/.test(name)) throw new Error(name);
      return load.call(this, name);
    };
    const x = require('@x/express-adapter');
    x.toAiSdkTools(new x.Registry());
    try { x.toLangChainTools(new x.Registry()); } catch (error) { console.log(error.message); }`;
  const printed = execFileSync(process.execPath, ['-e', script], { cwd: __dirname, encoding: 'utf8' });
  expect(printed).toContain('npm install @langchain/core');
});
