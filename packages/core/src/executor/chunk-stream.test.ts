import { ModuleError } from '..';
import { executorOf, failureOf, moduleOf, never, settle } from '../testing/fixtures';

const running = (execute, options) =>
  executorOf([moduleOf('feed', { execute, judgesOwnInputs: true })], options);

async function read(stream, chunks = []) {
  for await (const chunk of stream) chunks.push(chunk);
  return chunks;
}

async function* letters({ result }) {
  yield* ['a', 'b'];
  return result;
}

describe('a streaming module', () => {
  it.each([
    [undefined, ['a', 'b']],
    ['ab', 'ab'],
  ])('that returns %p has the output %p, and its chunks are progress', async (result, output) => {
    const reportProgress = jest.fn();
    expect(await running(letters).call('feed', { result }, { reportProgress })).toEqual(output);
    expect(reportProgress.mock.calls.flat()).toEqual([
      { progress: 1, message: 'a' },
      { progress: 2, message: 'b' },
    ]);
  });

  it('that never waits is still stopped by the time limit', async () => {
    const endless = async function* () {
      for (;;) yield 1;
    };
    expect((await failureOf(running(endless, { timeoutMs: 1 }).call('feed'))).code).toBe('MODULE_TIMEOUT');
  });

  it('fails with its own error, although closing it fails too', async () => {
    const broken = {
      next: () => Promise.reject(new ModuleError('FEED_LOST', 'Lost')),
      return: () => JSON.parse('{'),
    };
    const call = running(() => ({ [Symbol.asyncIterator]: () => broken })).call('feed');
    expect((await failureOf(call)).code).toBe('FEED_LOST');
  });
});

describe('Executor.stream', () => {
  it.each([
    ['the chunks of a generator', letters, ['a', 'b']],
    ['nothing for an empty one', async function* () {}, []],
    ['any other output once', () => [1, 2], [[1, 2]]],
  ])('yields %s', async (_what, execute, chunks) => {
    expect(await read(running(execute).stream('feed', { result: 'ab' }))).toEqual(chunks);
  });

  it('runs after hooks once, on the whole output', async () => {
    const after = jest.fn();
    await read(running(letters).use({ after }).stream('feed'));
    expect(after.mock.calls.map(([, , output]) => output)).toEqual([['a', 'b']]);
  });

  it('runs the module only as far as it is read, and closes it when the reader leaves', async () => {
    const log = [];
    const stream = running(async function* (_, { signal }) {
      try {
        for (;;) yield log.push('chunk');
      } finally {
        log.push(signal.reason.code);
      }
    }).stream('feed');
    await settle();
    expect(log).toEqual([]);
    await stream.next();
    await settle();
    await stream.return();
    await settle();
    expect(log).toEqual(['chunk', 'EXECUTION_CANCELLED']);
  });

  it('lets a reader leave while the module hangs', async () => {
    const stream = running(async function* () {
      yield await never();
    }).stream('feed');
    const pending = stream.next();
    await settle();
    await stream.return();
    expect(await pending).toEqual({ done: true, value: undefined });
  });

  it("fails at the next read once the caller's signal aborts", async () => {
    const caller = new AbortController();
    const stream = running(letters).stream('feed', {}, { signal: caller.signal });
    await stream.next();
    caller.abort();
    expect((await failureOf(stream.next())).code).toBe('EXECUTION_CANCELLED');
  });

  it('gives the chunks before a throw, then the error or what onError makes of it', async () => {
    const executor = running(async function* () {
      yield 'a';
      throw new Error('late');
    });
    const chunks = [];
    expect((await failureOf(read(executor.stream('feed'), chunks))).code).toBe('MODULE_EXECUTE_ERROR');
    expect(chunks).toEqual(['a']);
    expect(await read(executor.use({ onError: () => 'sorry' }).stream('feed'))).toEqual(['a', 'sorry']);
  });
});
