import { defineModule, Registry } from '@x/core';
import { serve } from '../serve';
import { listenOnHttp } from './listen-on-http';

// Nothing here may really listen beyond this machine.
jest.mock('./listen-on-http', () => ({
  listenOnHttp: jest.fn(() => ({ close: () => undefined })),
}));

const authenticator = { authenticate: () => undefined };
const headers = { 'x-api-key': 'k1' };

async function outcomeOf(options, metadata = {}) {
  const logger = { debug: jest.fn(), info: jest.fn(), warn: jest.fn(), error: jest.fn() };
  const registry = new Registry([defineModule({ id: 'a', description: 'A', metadata, execute: () => ({}) })]);
  await (await serve(registry, { transport: 'sse', host: '0.0.0.0', logger, ...options })).close();
  return logger.warn.mock.calls.length ? 'warns' : 'is quiet';
}

test.each([
  [{}, 'warns'],
  [{ authenticator, requireAuth: false }, 'warns'],
  [{ authenticator, headers }, 'is quiet'],
  [{ host: '::1', headers }, 'is quiet'],
])('a server with %j %s', async (options, outcome) => {
  expect(await outcomeOf(options)).toBe(outcome);
});

test.each([
  [{ headers }, {}],
  [{}, { http_fixed_headers: true }],
  [{ headers, authenticator, requireAuth: false }, {}],
  [{ headers, authenticator, exemptPaths: ['/mcp'] }, {}],
  [{ headers, authenticator, exemptPaths: ['/health', '/messages'] }, {}],
])('fixed headers are never lent to strangers: %j %j', async (options, metadata) => {
  listenOnHttp.mockClear();
  await expect(outcomeOf(options, metadata)).rejects.toThrow(/fixed headers/);
  expect(listenOnHttp).not.toHaveBeenCalled();
});

test('by default, only this machine can connect', async () => {
  expect(await outcomeOf({ host: undefined })).toBe('is quiet');
  expect(listenOnHttp).toHaveBeenLastCalledWith(
    expect.anything(),
    expect.objectContaining({ host: '127.0.0.1' }),
  );
});
