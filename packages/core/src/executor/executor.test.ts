import { z } from 'zod';
import { ModuleError, ModuleResult } from '..';
import { executorOf, failureOf, moduleOf, settle } from '../testing/fixtures';

const throwing = (thrown) => moduleOf('fail', { execute: () => Promise.reject(thrown) });

describe('finding a module', () => {
  const executor = executorOf([
    moduleOf('tasks.list', { tags: ['tasks', 'public'], annotations: { readonly: true } }),
    moduleOf('tasks.delete', { tags: ['tasks'] }),
    moduleOf('tasks.lint', { annotations: { discoverable: false } }),
    moduleOf('report', { execute: (_, { executor }) => executor.call('tasks.list', { page: 2 }) }),
  ]);

  it.each(['tasks.list', 'tasks-list', 'tasks.lint'])('calls %s', async (name) => {
    expect(await executor.call(name, { a: 1 })).toEqual({ a: 1 });
  });

  it.each([
    [{}, ['report', 'tasks.delete', 'tasks.list']],
    [{ prefix: 'tasks-' }, ['tasks.delete', 'tasks.list']],
    [{ tags: ['tasks', 'public'] }, ['tasks.list']],
    [{ readOnly: true }, ['tasks.list']],
  ])('lists under the filter %j', (filter, ids) => {
    expect(executor.list({ filter }).map(({ id }) => id)).toEqual(ids);
  });

  it('suggests near names, but no hidden one', async () => {
    expect(await failureOf(executor.call('tasks.lis'))).toMatchObject({
      code: 'MODULE_NOT_FOUND',
      message: 'There is no tool named "tasks.lis". Did you mean tasks-list?',
    });
  });

  it('treats a module outside the filter as unknown, except in a nested call', async () => {
    const options = { filter: { prefix: 'report' } };
    expect(await failureOf(executor.call('tasks.list', {}, options))).toMatchObject({
      code: 'MODULE_NOT_FOUND',
      details: { suggestions: [] },
    });
    expect(await executor.call('report', {}, options)).toEqual({ page: 2 });
  });
});

describe('the context', () => {
  const inner = moduleOf('inner', { execute: (_, context) => context });
  const outer = moduleOf('outer', { execute: (given, { executor }) => executor.call('inner', {}, given) });
  const executor = executorOf([inner, outer]);
  const identity = { id: 'ada', type: 'user', roles: [], attrs: {} };

  it('is new for each call from outside', async () => {
    const [first, second] = await Promise.all([executor.call('inner'), executor.call('inner')]);
    expect(first).toMatchObject({ callChain: ['inner'], callerId: null, identity: undefined });
    expect(first.traceId).not.toBe(second.traceId);
    expect(first.data).not.toBe(second.data);
  });

  it('travels into a nested call', async () => {
    const caller = { traceId: 'abc', identity, request: { headers: {} }, data: {} };
    const elicit = async () => ({ action: 'accept' });
    const context = await executor.call('outer', {}, { ...caller, elicit });
    expect(await context.elicit({ message: 'Go?' })).toEqual({ action: 'accept' });
    expect(context).toMatchObject({ ...caller, callChain: ['outer', 'inner'], callerId: 'outer' });
    expect(context.data).toBe(caller.data);
  });

  it('is overridden field by field in a nested call', async () => {
    const context = await executor.call('outer', { identity, traceId: undefined }, { traceId: 'abc' });
    expect(context).toMatchObject({ identity, traceId: 'abc' });
  });

  it('reports progress, and outlives a reporter that fails', async () => {
    const working = executorOf([
      moduleOf('work', { execute: (_, { reportProgress }) => (reportProgress({ progress: 1 }), 'done') }),
    ]);
    const reportProgress = jest.fn(() => JSON.parse('{'));
    expect(await working.call('work', {}, { reportProgress })).toBe('done');
    await settle();
    expect(reportProgress.mock.calls).toEqual([[{ progress: 1 }]]);
    expect(working.logger.warn).toHaveBeenCalledTimes(1);
  });
});

describe('the call chain', () => {
  const walk = ({ path: [next, ...path] }, { executor }) => (next ? executor.call(next, { path }) : 'end');
  const follow = ([first, ...path], options) =>
    executorOf(
      ['a', 'b', 'c'].map((id) => moduleOf(id, { execute: walk })),
      options,
    ).call(first, { path });

  it.each([
    ['abc', { maxCallDepth: 3 }],
    ['aaab', {}],
    ['aaaa', { maxModuleRepeats: 4 }],
  ])('allows %s under %j', async (chain, options) => {
    expect(await follow(chain, options)).toBe('end');
  });

  it.each([
    ['abc', { maxCallDepth: 2 }, 'CALL_DEPTH_EXCEEDED'],
    ['aba', {}, 'CIRCULAR_CALL'],
    ['aaaa', {}, 'CALL_FREQUENCY_EXCEEDED'],
  ])('refuses %s under %j', async (chain, options, code) => {
    expect(await failureOf(follow(chain, options))).toMatchObject({
      code,
      details: { call_chain: [...chain] },
    });
  });
});

describe('results', () => {
  it.each([
    [{ a: 1 }, true, [{ type: 'text', text: '{"a":1}' }]],
    [null, true, [{ type: 'text', text: 'null' }]],
    ['plain', false, [{ type: 'text', text: 'plain' }]],
    [undefined, false, []],
  ])('shows the output %j', async (output, structured, content) => {
    const result = await executorOf([moduleOf('give', { execute: () => output })]).invoke('give');
    expect([result.output, result.structured, result.content]).toEqual([output, structured, content]);
  });

  it('gives the whole of a ModuleResult from invoke, and its output from call', async () => {
    const result = new ModuleResult({ output: 1, http: { status: 201, headers: {} } });
    const executor = executorOf([moduleOf('give', { execute: () => result })]);
    expect(await executor.invoke('give')).toBe(result);
    expect(await executor.call('give')).toBe(1);
  });

  it('holds the output to its schema', async () => {
    const executor = executorOf([moduleOf('user', { outputSchema: z.object({ name: z.string() }) })]);
    expect(await executor.call('user', { name: 'Ada', password: 'x' })).toEqual({ name: 'Ada' });
    expect(await failureOf(executor.call('user', { name: 1 }))).toMatchObject({
      code: 'MODULE_EXECUTE_ERROR',
      message: 'user ran, but its output does not fit its output schema.',
    });
  });
});

describe('failures', () => {
  it.each([new Error('secret'), 'secret', undefined])('hides the throw %p, and logs it once', async (err) => {
    const outer = moduleOf('outer', { execute: (_, { executor }) => executor.call('fail') });
    const executor = executorOf([outer, throwing(err)], { middleware: [{}, {}] });
    const error = await failureOf(executor.call('outer', {}, { traceId: 'abc' }));
    expect(error).toMatchObject({ code: 'MODULE_EXECUTE_ERROR', traceId: 'abc' });
    expect(JSON.stringify(error)).not.toContain('secret');
    expect(executor.logger.error.mock.calls).toEqual([
      [{ trace_id: 'abc', module: 'fail', err }, error.message],
    ]);
  });

  it.each([
    ['shared', (error) => error],
    ['frozen', Object.freeze],
  ])('passes on a %s ModuleError with the trace id of each call', async (_kind, prepare) => {
    const executor = executorOf([throwing(prepare(new ModuleError('SOLD_OUT', 'None left')))]);
    const errors = await Promise.all(
      ['1', '2'].map((traceId) => failureOf(executor.call('fail', {}, { traceId }))),
    );
    expect(errors.map((error) => error.toJSON())).toMatchObject([
      { code: 'SOLD_OUT', message: 'None left', trace_id: '1' },
      { code: 'SOLD_OUT', message: 'None left', trace_id: '2' },
    ]);
    expect(executor.logger.error).not.toHaveBeenCalled();
  });

  it.each([{ timeoutMs: -1 }, { maxCallDepth: NaN }, { maxModuleRepeats: -1 }])('refuses %p', (options) => {
    expect(() => executorOf([], options)).toThrow(`${Object.keys(options)} must be a number of 0 or more`);
  });
});
