import { connectionErrorIn } from './watch-connections';

test("a stack that a client put into its error's message is left out", () => {
  const error = new Error('connect ECONNREFUSED 127.0.0.1:3306\n    at afterConnect (node:net:1611:16)');
  expect(connectionErrorIn(error)).toBe('connect ECONNREFUSED 127.0.0.1:3306');
});

test('an error that is about no connection gives nothing', () => {
  expect(connectionErrorIn(new Error('No licence\n    at ConnectionError (app.js:1:1)'))).toBeUndefined();
});

test('a frame of a logged stack says nothing of a connection', () => {
  expect(connectionErrorIn('TypeError: no job\n    at checkConnectionError (queue.js:1:1)')).toBeUndefined();
});
