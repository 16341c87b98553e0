import type { Executor } from '@x/core';
import type { ContractCase } from '../contract-case';

// The app's own executor, as a handler would have it in scope.
let executor: Executor;

export const contexts: ContractCase = {
  name: 'contextOf',
  routes: [
    {
      route: 'GET /outer/info',
      id: 'outer.info.get',
      handle: ({ context }) => executor.call('inner.info.get', {}, context),
    },
    {
      route: 'GET /inner/info',
      id: 'inner.info.get',
      handle({ context, headers, address }) {
        context.reportProgress({ progress: 1, total: 2 });
        const { traceId, callChain, identity } = context;
        return { traceId, callChain, user: identity?.id, authorization: headers.authorization, address };
      },
    },
    {
      route: 'GET /loops',
      id: 'loops.list',
      handle: ({ context }) => executor.call('loops.list', {}, context).catch(({ code }) => ({ code })),
    },
  ],

  tests(apps) {
    beforeAll(() => {
      executor = apps.last.executor;
    });

    test("in an HTTP request, it carries the client's credentials, address and trace", async () => {
      const traceId = 'ab'.repeat(16);
      const headers = { authorization: 'Bearer ann', traceparent: `00-${traceId}-${'cd'.repeat(8)}-01` };
      expect((await apps.last.http('GET /outer/info', { headers })).body).toEqual({
        traceId,
        callChain: ['inner.info.get'],
        authorization: 'Bearer ann',
        address: '127.0.0.1',
      });
    });

    test("in a tool call, it is the call's own", async () => {
      const traceId = 'ef'.repeat(16);
      const reportProgress = jest.fn();
      const identity = { id: 'bob', type: 'user', roles: [], attrs: {} };
      const request = { headers: { authorization: 'Bearer bob' }, address: '203.0.113.9' };
      expect(
        await executor.call('outer.info.get', {}, { traceId, identity, request, reportProgress }),
      ).toEqual({
        traceId,
        callChain: ['outer.info.get', 'inner.info.get'],
        user: 'bob',
        authorization: 'Bearer bob',
        address: '203.0.113.9',
      });
      expect(reportProgress.mock.calls).toEqual([[{ progress: 1, total: 2 }]]);
    });

    test('a route that calls its own tool is stopped', async () => {
      expect(await executor.call('loops.list')).toEqual({ code: 'CALL_FREQUENCY_EXCEEDED' });
    });
  },
};
