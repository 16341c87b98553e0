import { getEventListeners, getMaxListeners } from 'node:events';
import { executorOf, failureOf, moduleOf, never, settle } from '../testing/fixtures';

beforeEach(() => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] }));
afterEach(() => jest.useRealTimers());

/** A module that never ends, and the contexts that it was called with. */
function hanging(definition = {}) {
  const contexts = [];
  const execute = (_, context) => (contexts.push(context), never());
  return { contexts, module: moduleOf('hang', { execute, ...definition }) };
}

async function outcomeAfter(milliseconds, call) {
  let outcome = 'running';
  call.then(
    (output) => (outcome = output),
    (error) => (outcome = error.code),
  );
  await jest.advanceTimersByTimeAsync(milliseconds);
  await settle();
  return outcome;
}

describe('the time limit', () => {
  it.each([
    [undefined, undefined, 30_000],
    [100, undefined, 100],
    [100, 500, 500],
  ])('of executor %s and module %s is %d ms', async (timeoutMs, own, limit) => {
    const { module, contexts } = hanging({ timeoutMs: own, judgesOwnInputs: true });
    const call = executorOf([module], { timeoutMs }).call('hang');
    expect(await outcomeAfter(limit - 1, call)).toBe('running');
    expect(await outcomeAfter(1, call)).toBe('MODULE_TIMEOUT');
    expect(contexts[0].signal.reason).toMatchObject({ details: { timeout_ms: limit } });
    expect(jest.getTimerCount()).toBe(0);
  });

  it.each([0, Infinity])('of %d does not end a call', async (timeoutMs) => {
    expect(await outcomeAfter(1e9, executorOf([hanging({ timeoutMs }).module]).call('hang'))).toBe('running');
  });

  it.each([
    ['a write', {}, [], false],
    ['a read', { readonly: true }, [], true],
    ['an idempotent write', { idempotent: true }, [], true],
    ['a write that has not begun', {}, [{ before: never }], true],
  ])('says whether %s may be repeated', async (_what, annotations, middleware, retryable) => {
    const executor = executorOf([hanging({ annotations }).module], { timeoutMs: 100, middleware });
    const failure = failureOf(executor.call('hang'));
    await jest.advanceTimersByTimeAsync(100);
    expect(await failure).toMatchObject({ code: 'MODULE_TIMEOUT', retryable });
  });

  it.each([
    [100, 500, 70],
    [500, 100, 100],
    [0, 0, Infinity],
  ])('of %d ms, 30 of them spent, leaves a nested call of %d ms %d', async (outerMs, timeoutMs, left) => {
    const inner = moduleOf('inner', { timeoutMs, execute: (_, { timeLeftMs }) => timeLeftMs() });
    const execute = (_, { executor }) => (jest.advanceTimersByTime(30), executor.call('inner'));
    const outer = moduleOf('outer', { timeoutMs: outerMs, execute });
    expect(await executorOf([outer, inner]).call('outer')).toBe(left);
  });

  it('ends the wait for an answer, and puts no further question', async () => {
    const { module, contexts } = hanging({ timeoutMs: 100 });
    const elicit = jest.fn(never);
    const call = executorOf([module]).call('hang', {}, { elicit });
    await outcomeAfter(1, call);
    const ask = () => contexts[0].elicit({ message: 'Pay?' });
    expect(await outcomeAfter(99, ask())).toBe('MODULE_TIMEOUT');
    expect(await outcomeAfter(0, ask())).toBe('MODULE_TIMEOUT');
    expect(elicit).toHaveBeenCalledTimes(1);
  });

  it('covers nested calls', async () => {
    const { module, contexts } = hanging({ timeoutMs: 0 });
    const outer = moduleOf('outer', { timeoutMs: 100, execute: (_, { executor }) => executor.call('hang') });
    expect(await outcomeAfter(100, executorOf([outer, module]).call('outer'))).toBe('MODULE_TIMEOUT');
    expect(contexts[0].signal.reason.code).toBe('MODULE_TIMEOUT');
  });

  it.each([
    ['a before hook that hangs', [{ before: never }], 100, 'MODULE_TIMEOUT'],
    ['an onError hook that hangs', [{ onError: never }], 1100, 'MODULE_TIMEOUT'],
    [
      'a hook that recovers',
      [{ after: (_id, _inputs, output) => `${output}!` }, { onError: () => 'old' }],
      100,
      'old!',
    ],
  ])('ends a call with %s', async (_what, middleware, wait, outcome) => {
    const executor = executorOf([hanging().module], { timeoutMs: 100, middleware });
    expect(await outcomeAfter(wait, executor.call('hang'))).toBe(outcome);
  });

  it('ignores what a module reports or throws once it is over', async () => {
    const finished = jest.fn();
    const execute = async (_, context) => {
      await new Promise((resume) => setTimeout(resume, 200));
      context.reportProgress({ progress: 1 });
      finished();
      throw new Error('late');
    };
    const [reportProgress, onError] = [jest.fn(), jest.fn()];
    const executor = executorOf([moduleOf('slow', { execute })], {
      timeoutMs: 100,
      middleware: [{ onError }],
    });
    expect(await outcomeAfter(200, executor.call('slow', {}, { reportProgress }))).toBe('MODULE_TIMEOUT');
    expect(finished).toHaveBeenCalled();
    expect(reportProgress).not.toHaveBeenCalled();
    expect(onError).toHaveBeenCalledTimes(1);
  });
});

describe('cancelling', () => {
  it('ends the call and tells the module', async () => {
    const { module, contexts } = hanging({ judgesOwnInputs: true });
    const caller = new AbortController();
    const call = executorOf([module]).call('hang', {}, { signal: caller.signal });
    await settle();
    caller.abort();
    expect((await failureOf(call)).code).toBe('EXECUTION_CANCELLED');
    expect(contexts[0].signal.aborted).toBe(true);
  });

  it('runs nothing for a caller that has left already', async () => {
    const { module, contexts } = hanging();
    const before = jest.fn();
    const call = executorOf([module]).use({ before }).call('hang', {}, { signal: AbortSignal.abort() });
    expect((await failureOf(call)).code).toBe('EXECUTION_CANCELLED');
    expect([contexts, before.mock.calls]).toEqual([[], []]);
  });

  it('leaves no timer or listener behind a finished call', async () => {
    const { signal } = new AbortController();
    await executorOf([moduleOf('echo')]).call('echo', {}, { signal });
    expect([jest.getTimerCount(), getEventListeners(signal, 'abort')]).toEqual([0, []]);
  });

  it('lets any number of nested calls listen without a warning of a leak', async () => {
    const module = moduleOf('limit', { execute: (_, { signal }) => getMaxListeners(signal) });
    expect(await executorOf([module]).call('limit')).toBe(Infinity);
  });
});
