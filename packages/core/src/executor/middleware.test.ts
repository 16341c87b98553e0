import { z } from 'zod';
import { ModuleError, ModuleResult } from '..';
import { executorOf, failureOf, moduleOf } from '../testing/fixtures';

const refuse = () => Promise.reject(new ModuleError('REFUSED', 'No'));
const modules = [
  moduleOf('app.echo'),
  moduleOf('fail', { execute: refuse }),
  moduleOf('double', { inputSchema: z.object({ n: z.number() }), execute: ({ n }) => n * 2 }),
];

let log;
beforeEach(() => void (log = []));

const layer = (name, own = {}) => ({
  before: () => void log.push(`${name}.before`),
  after: () => void log.push(`${name}.after`),
  onError: () => void log.push(`${name}.onError`),
  ...own,
});

describe('middleware', () => {
  it('goes in by priority, then in the order added, and comes out in reverse', async () => {
    const executor = executorOf(modules, { middleware: [layer('d', { priority: 0 }), layer('b')] });
    await executor
      .use(layer('c'))
      .use(layer('a', { priority: 500 }))
      .call('app.echo');
    expect(log.join(' ')).toBe('a.before b.before c.before d.before d.after c.after b.after a.after');
  });

  it.each([
    ['the module', 'fail', {}, 'a.before b.before c.before c.onError b.onError a.onError'],
    ['validation', 'double', {}, 'a.before b.before c.before c.onError b.onError a.onError'],
    ['a before hook', 'app.echo', { before: refuse }, 'a.before a.onError'],
    ['an after hook', 'app.echo', { after: refuse }, 'a.before b.before c.before c.after a.onError'],
    ['an onError hook', 'fail', { onError: refuse }, 'a.before b.before c.before c.onError a.onError'],
    ['the look-up', 'missing', {}, ''],
  ])('shows a failure of %s to the layers around it', async (_what, id, hooks, order) => {
    await failureOf(
      executorOf(modules, { middleware: [layer('a'), layer('b', hooks), layer('c')] }).call(id),
    );
    expect(log.join(' ')).toBe(order);
  });

  it('gives hooks the ID, whichever name was called', async () => {
    const after = jest.fn();
    await executorOf(modules).use({ after }).call('app-echo', { a: 1 });
    expect(after.mock.calls).toMatchObject([['app.echo', { a: 1 }, { a: 1 }, { callChain: ['app.echo'] }]]);
  });

  it('lets before replace the inputs ahead of validation', async () => {
    const executor = executorOf(modules).use({ before: async (_id, { n }) => ({ n: Number(n) }) });
    expect(await executor.call('double', { n: '4' })).toBe(8);
  });

  it.each([
    [0, 0],
    [false, false],
    [null, 8],
    [undefined, 8],
  ])('takes %p from after as the output %p', async (returned, output) => {
    expect(
      await executorOf(modules)
        .use({ after: () => returned })
        .call('double', { n: 4 }),
    ).toBe(output);
  });

  it('drops the old content along with a replaced output, and keeps the status', async () => {
    const http = { status: 200, headers: {} };
    const execute = () =>
      new ModuleResult({ output: 'secret', content: [{ type: 'text', text: 'secret' }], http });
    const result = await executorOf([moduleOf('read', { execute })])
      .use({ after: () => '***' })
      .invoke('read');
    expect([result.content, result.http]).toEqual([[{ type: 'text', text: '***' }], http]);
  });

  it('still says that a replaced output is only a part', async () => {
    const execute = () => new ModuleResult({ output: [1], incomplete: 'It was stopped.' });
    const executor = executorOf([moduleOf('read', { execute })]).use({ after: () => [2] });
    expect(await executor.invoke('read')).toMatchObject({ output: [2], incomplete: 'It was stopped.' });
  });

  it('lets onError recover, which the outer layers see as success', async () => {
    const middleware = [layer('a'), layer('b', { onError: (_id, _inputs, { code }) => ({ code }) })];
    expect(await executorOf(modules, { middleware }).call('fail')).toEqual({ code: 'REFUSED' });
    expect(log.join(' ')).toBe('a.before b.before a.after');
  });

  it('leaves a running call with the middleware that it started with', async () => {
    const executor = executorOf(modules).use(layer('a'));
    const call = executor.call('app.echo');
    executor.use(layer('b'));
    await call;
    expect(log).toEqual(['a.before', 'a.after']);
  });
});
