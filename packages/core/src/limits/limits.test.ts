import { executorOf, failureOf, moduleOf, never } from '../testing/fixtures';
import { parseRate } from './parse-rate';
import { memoryStore } from './rate-limit-store';

const ping = moduleOf('ping', { execute: () => 'ran' });
const relay = moduleOf('relay', { execute: (_inputs, { executor }) => executor.call('ping') });
const outcomeOf = (call) => call.catch(({ code }) => code);

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('nesting', () => {
  const nested = (depth) => ({ a: Array.from({ length: depth - 2 }).reduce((inner) => [inner], []) });

  it.each([
    [64, {}, 'ran'],
    [65, {}, 'GENERAL_INVALID_INPUT'],
    [100_000, {}, 'GENERAL_INVALID_INPUT'],
    [3, { maxInputDepth: 2 }, 'GENERAL_INVALID_INPUT'],
    [65, { maxInputDepth: 0 }, 'ran'],
  ])('of %d under %j gives %s', async (depth, options, outcome) => {
    expect(await outcomeOf(executorOf([ping], options).call('ping', nested(depth)))).toBe(outcome);
  });
});

describe('calls in flight', () => {
  it('are refused past the limit, but nested ones are not counted', async () => {
    const executor = executorOf([ping, relay], { maxConcurrentCalls: 1 });
    const [first, second] = [executor.call('relay'), failureOf(executor.call('ping'))];
    expect(await second).toMatchObject({ code: 'SERVER_BUSY', retryable: true });
    expect(await first).toBe('ran');
  });

  it('give back their slot once, even where the handler throws after its time', async () => {
    const execute = () => new Promise((_resolve, reject) => setTimeout(reject, 200, new Error('late')));
    const options = { maxConcurrentCalls: 1, timeoutMs: 100 };
    const executor = executorOf([ping, moduleOf('late', { execute })], options);
    const late = outcomeOf(executor.call('late'));
    await jest.runAllTimersAsync();
    expect([await late, await outcomeOf(executor.call('nope'))]).toEqual([
      'MODULE_TIMEOUT',
      'MODULE_NOT_FOUND',
    ]);
    const both = [executor.call('ping'), executor.call('ping')].map(outcomeOf);
    expect(await Promise.all(both)).toEqual(['ran', 'SERVER_BUSY']);
  });
});

describe('a rate limit', () => {
  const from = (address, id?) => ({
    request: { headers: {}, address },
    identity: id && { id, type: 'user', roles: [], attrs: {} },
  });

  it('counts a call with nested ones once, and says how long to wait', async () => {
    const executor = executorOf([ping, relay], { rateLimit: '2/min' });
    await executor.call('relay');
    await executor.call('relay');
    await jest.advanceTimersByTimeAsync(15_000);
    expect(await failureOf(executor.call('ping'))).toMatchObject({
      code: 'RATE_LIMITED',
      retryable: true,
      details: { retry_after_ms: 45_000 },
    });
    await jest.advanceTimersByTimeAsync(45_000);
    expect(await executor.call('ping')).toBe('ran');
  });

  it.each([
    [from('192.0.2.1', 'ann'), from('192.0.2.1', 'bob'), 'ran'],
    [from('192.0.2.1', 'ann'), from('192.0.2.2', 'ann'), 'RATE_LIMITED'],
    [from('192.0.2.1'), from('192.0.2.2'), 'ran'],
    [from('192.0.2.1'), from('::ffff:192.0.2.1'), 'RATE_LIMITED'],
    [from('2001:db8::1'), from('2001:0db8:0:0:1:2:3:4'), 'RATE_LIMITED'],
    [from('2001:db8::1'), from('2001:db8::1:0:0:0:1'), 'ran'],
  ])('after %j, gives %j: %s', async (first, second, outcome) => {
    const executor = executorOf([ping], { rateLimit: '1/h' });
    await executor.call('ping', {}, first);
    expect(await outcomeOf(executor.call('ping', {}, second))).toBe(outcome);
  });

  it.each([never, () => Promise.reject(new Error('down'))])(
    'refuses while its store fails',
    async (count) => {
      const outcome = outcomeOf(
        executorOf([ping], { rateLimit: '1/s', rateLimitStore: { count } }).call('ping'),
      );
      await jest.runAllTimersAsync();
      expect(await outcome).toBe('GENERAL_INTERNAL_ERROR');
    },
  );

  it('remembers a bounded number of callers', async () => {
    const rate = parseRate('1/day');
    const store = memoryStore(rate, 2);
    for (const caller of 'abcd') await store.count(caller, rate);
    expect(jest.getTimerCount()).toBe(2);
    expect([await store.count('d', rate), await store.count('a', rate)]).toEqual([86_400_000, 0]);
  });

  it.each([
    ['20/10s', 10_000],
    ['20 / Hour', 3_600_000],
  ])('may be written %s', (text, windowMs) => expect(parseRate(text)).toEqual({ calls: 20, windowMs }));

  it.each(['', '100', '0/min', '1/0s', '1/ms', '1/25d'])('may not be written %j', (rateLimit) => {
    expect(() => executorOf([], { rateLimit })).toThrow('such as 100/min');
  });
});
