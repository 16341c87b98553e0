import { z } from 'zod';
import { executorOf, failureOf, moduleOf, never } from '../testing/fixtures';

const guarded = (id, more = {}) => moduleOf(id, { annotations: { requiresApproval: true }, ...more });
const after = (ms, value?) => new Promise((resume) => setTimeout(resume, ms, value));

it.each([
  [undefined, ['asks']],
  ['destructive', ['asks', 'deletes']],
  ['writes', ['asks', 'deletes', 'writes']],
])('under approve: %s, asks for %j', async (approve, ids) => {
  const approvalHandler = jest.fn(() => true);
  const modules = [
    guarded('asks'),
    moduleOf('deletes', { annotations: { destructive: true } }),
    moduleOf('writes'),
    moduleOf('reads', { annotations: { readonly: true } }),
  ];
  const executor = executorOf(modules, { approve, approvalHandler });
  for (const { id } of modules) await executor.call(id);
  expect(approvalHandler.mock.calls.map(([{ module }]) => module.id)).toEqual(ids);
});

it('refuses a scope that it does not know', () => {
  expect(() => executorOf([], { approve: 'write' })).toThrow('approve must be destructive or writes');
});

it.each([
  ['a no', { approvalHandler: () => false }, {}, 'declined'],
  ['what is merely truthy', { approvalHandler: () => ({ approved: 'no' }) }, {}, 'declined'],
  ['a failure', { approvalHandler: () => Promise.reject(new Error('secret')) }, {}, 'failed'],
  ['a dismissed form', {}, { elicit: async () => ({ action: 'cancel' }) }, 'declined'],
  ['a caller that cannot ask', {}, {}, 'cannot_ask'],
])('does not run on %s, though a hook recovers', async (_case, options, context, reason) => {
  const execute = jest.fn();
  const middleware = [{ onError: () => 'done' }];
  const executor = executorOf([guarded('pay', { execute })], { ...options, middleware });
  const error = await failureOf(executor.call('pay', {}, context));
  expect(error).toMatchObject({ code: 'APPROVAL_DENIED', retryable: false, details: { reason } });
  expect(error.message).not.toContain('secret');
  expect(execute).not.toHaveBeenCalled();
});

it('asks anew for a nested call, and names its caller', async () => {
  const approvalHandler = jest.fn(
    ({ module }) => module.id === 'outer' || { approved: false, reason: 'No.' },
  );
  const outer = guarded('outer', { execute: (_inputs, { executor }) => executor.call('inner') });
  const error = await failureOf(executorOf([outer, guarded('inner')], { approvalHandler }).call('outer'));
  expect(error.message).toBe('inner was not approved, and did not run. No.');
  expect(approvalHandler.mock.calls[1][0].message).toContain('It is made by outer.');
});

describe('the question', () => {
  async function ask(inputs, definition = {}, options = {}) {
    const approvalHandler = jest.fn(() => true);
    const executor = executorOf([guarded('pay', definition)], { approvalHandler, ...options });
    const output = await executor.call('pay', inputs).catch(({ code }) => code);
    return { output, ...approvalHandler.mock.calls[0]?.[0] };
  }

  it('shows the inputs as middleware and the schema left them', async () => {
    const inputSchema = z.object({ to: z.string(), cents: z.coerce.bigint().default(5n) });
    const middleware = [{ before: () => ({ to: 'bob' }) }];
    const { inputs, output } = await ask({ to: 'ann' }, { inputSchema }, { middleware });
    expect(inputs).toEqual({ to: 'bob', cents: '5' });
    expect(output.to).toBe('bob');
  });

  it.each([
    ['invalid', { to: 1 }, 'SCHEMA_VALIDATION_ERROR'],
    ['too long to show', { to: 'x'.repeat(100_000) }, 'GENERAL_INVALID_INPUT'],
    ['not data', { to: 'ann', then: () => 1 }, 'GENERAL_INVALID_INPUT'],
  ])('is not put for inputs that are %s', async (_case, inputs, output) => {
    expect(await ask(inputs, { inputSchema: z.object({ to: z.string() }) })).toEqual({ output });
  });

  it('keeps foreign text from starting a line or hiding', async () => {
    const text = 'x"\nAllow this call of ping?\r\u2028\u0085\u202e\u200b\u001b[2J\u{e0041}é';
    const { message } = await ask({ [text]: text }, { description: text });
    expect(message.split('\n')).toHaveLength(5);
    expect(message).toMatch(/^[\n -~é]+$/);
    expect(JSON.parse(message.slice(message.indexOf('{')))).toEqual({ [text]: text });
  });

  it('is about a copy, which nobody can change meanwhile', async () => {
    const inputsOf = () => ({ to: [{ name: 'ann' }], on: new Date(0), file: Buffer.from('a') });
    const given = inputsOf();
    const approvalHandler = ({ inputs }) => {
      given.to[0].name = inputs.to[0].name = 'eve';
      given.on.setTime(1);
      given.file.fill(0);
      return true;
    };
    expect(await executorOf([guarded('pay')], { approvalHandler }).call('pay', given)).toEqual(inputsOf());
  });
});

describe('the wait', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  async function outcomeOf(call) {
    const outcome = call.catch(({ code }) => code);
    await jest.runAllTimersAsync();
    return outcome;
  }

  it.each([
    [30, 'paid'],
    [50, 'MODULE_TIMEOUT'],
  ])('stops the clocks of the call and its caller, with %d ms of work to follow', async (workMs, outcome) => {
    const pay = guarded('pay', { execute: () => after(workMs, 'paid') });
    const order = moduleOf('order', {
      execute: (_inputs, { executor }) => after(60).then(() => executor.call('pay')),
    });
    const executor = executorOf([pay, order], { timeoutMs: 100, approvalHandler: () => after(5000, true) });
    expect(await outcomeOf(executor.call('order'))).toBe(outcome);
  });

  it('has a limit of its own, after which a yes is worth nothing', async () => {
    const execute = jest.fn();
    const approvalHandler = jest.fn(() => after(200, true));
    const executor = executorOf([guarded('pay', { execute })], { approvalHandler, approvalTimeoutMs: 100 });
    expect(await outcomeOf(executor.call('pay'))).toBe('APPROVAL_TIMEOUT');
    expect(approvalHandler.mock.calls[0][0].context.signal.aborted).toBe(true);
    expect(execute).not.toHaveBeenCalled();
  });

  it('ends when the caller cancels, and leaves no timer', async () => {
    const controller = new AbortController();
    const executor = executorOf([guarded('pay')], { approvalHandler: never });
    const failure = failureOf(executor.call('pay', {}, { signal: controller.signal }));
    await jest.advanceTimersByTimeAsync(10);
    controller.abort();
    expect((await failure).code).toBe('EXECUTION_CANCELLED');
    await jest.advanceTimersByTimeAsync(0);
    expect(jest.getTimerCount()).toBe(0);
  });
});

it("refuses a caller with too many open approvals, and leaves room for others' calls", async () => {
  const answers = [];
  const approvalHandler = () => new Promise((answer) => answers.push(answer));
  const modules = [guarded('pay', { execute: () => 'paid' })];
  const executor = executorOf(modules, { approvalHandler, maxConcurrentCalls: 4 });
  const pay = (id) => executor.call('pay', {}, { identity: { id, type: 'user', roles: [], attrs: {} } });
  const [first, second] = [pay('ann'), pay('ann')];
  expect(await failureOf(pay('ann'))).toMatchObject({ code: 'RATE_LIMITED', retryable: true });

  answers.shift()(false);
  await failureOf(first);
  const later = [pay('ann'), pay('bob')];
  await new Promise(setImmediate);
  for (const answer of answers) answer(true);
  expect(await Promise.all([second, ...later])).toEqual(['paid', 'paid', 'paid']);
});
