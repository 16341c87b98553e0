const CLOCKS = ['Date', 'hrtime', 'performance'];
const QUEUES = [
  'nextTick',
  'queueMicrotask',
  'setImmediate',
  'clearImmediate',
  'setInterval',
  'clearInterval',
];

/** Fakes `setTimeout` alone, so that requests still flow while a test decides when time runs out. */
export function fakeTimeouts(options = {}) {
  jest.useFakeTimers({ doNotFake: [...CLOCKS, ...QUEUES], ...options });
}
