import { EventEmitter, once } from 'node:events';
import type { ContractCase } from '../contract-case';

const handlers = new EventEmitter();

async function neverAnswer({ abandoned, context }) {
  const gone = abandoned();
  handlers.emit('started');
  await gone;
  handlers.emit('abandoned', context.signal.aborted);
  return {};
}

export const stopping: ContractCase = {
  name: 'a handler that never answers',
  routes: [
    { route: 'GET /stuck/jobs', id: 'stuck.jobs.list', handle: neverAnswer },
    { route: 'GET /stuck/timers', id: 'stuck.timers.list', tool: { timeoutMs: 60_000 }, handle: neverAnswer },
  ],

  tests(apps) {
    afterEach(() => jest.useRealTimers());

    test('gives a timeout, and sees its request aborted', async () => {
      // Only setTimeout is faked, so that time runs out once the handler has begun, however slow the machine.
      jest.useFakeTimers({
        doNotFake: [
          'Date',
          'hrtime',
          'nextTick',
          'performance',
          'queueMicrotask',
          'setImmediate',
          'clearImmediate',
          'setInterval',
          'clearInterval',
        ],
      });
      const [started, abandoned] = [once(handlers, 'started'), once(handlers, 'abandoned')];
      const call = apps.last.executor.call('stuck.timers.list');
      await started;
      jest.advanceTimersByTime(60_000);
      await expect(call).rejects.toMatchObject({ code: 'MODULE_TIMEOUT', details: { timeout_ms: 60_000 } });
      expect(await abandoned).toEqual([true]);
    });

    test('sees its request aborted when the caller cancels', async () => {
      const caller = new AbortController();
      const [started, abandoned] = [once(handlers, 'started'), once(handlers, 'abandoned')];
      const call = apps.last.executor.call('stuck.jobs.list', {}, { signal: caller.signal });
      await started;
      caller.abort();
      await expect(call).rejects.toMatchObject({ code: 'EXECUTION_CANCELLED' });
      expect(await abandoned).toEqual([true]);
    });
  },
};
