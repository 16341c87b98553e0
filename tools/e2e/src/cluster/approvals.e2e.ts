import * as current from '@modelcontextprotocol/client';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { defineModule, Registry } from '@x/core';
import { createEndpoint } from '@x/server';
import { call, NEW_SDK, OLD_SDK } from '../cli/testing/sdk-clients';
import { disconnectAll, silent, testRedis } from '../jobs/testing/test-redis';
import { until } from '../jobs/testing/until';

const INFO = { name: 'e2e', version: '1.0.0' };
const capabilities = { elicitation: {} };
const ERAS = {
  older: {
    Http: OLD_SDK.Http,
    question: ElicitRequestSchema,
    createClient: () => new Client(INFO, { capabilities }),
  },
  current: {
    Http: NEW_SDK.Http,
    question: 'elicitation/create',
    createClient: () =>
      new current.Client(INFO, { capabilities, versionNegotiation: { mode: { pin: '2026-07-28' } } }),
  },
};

let redis;
const open = [];
beforeAll(async () => {
  redis = await testRedis();
  await redis.start();
});
afterEach(async () => {
  for (const each of open.splice(0).reverse()) await each.close();
  await disconnectAll();
});

/** Three copies. A question is always asked by the first, and `deliver` decides where its answer goes. */
async function setUp(era, action, deliver) {
  const execute = jest.fn(() => ({ refunded: true }));
  const refund = defineModule({
    id: 'refund',
    description: 'Refund',
    annotations: { requiresApproval: true },
    execute,
  });
  const copies = [1, 2, 3].map(() =>
    createEndpoint(new Registry([refund]), { ...redis.connect(), logger: silent }),
  );
  const fetch = (url, init) => {
    const sendTo = (index, headers = {}) =>
      copies[index].fetch(
        new Request(url, {
          ...init,
          headers: { ...Object.fromEntries(new Headers(init.headers)), ...headers },
        }),
      );
    return /"action"/.test(init.body ?? '') ? deliver(sendTo, copies) : sendTo(0);
  };
  const { createClient, question, Http } = ERAS[era];
  const client = createClient();
  client.setRequestHandler(question, () => ({ action }));
  await client.connect(new Http(new URL('http://localhost/mcp'), { fetch }));
  open.push(...copies, client);
  return { client, execute };
}

const isRefusal = async (response) =>
  /No question to this caller|invalid_request_state/.test(await response.clone().text());

describe.each(Object.keys(ERAS))('a client of the %s era', (era) => {
  test('has its yes taken by any copy, once, and never from a stranger', async () => {
    let refusals;
    const { client, execute } = await setUp(era, 'accept', async (sendTo) => {
      const stranger = await isRefusal(await sendTo(1, { authorization: 'Bearer stranger' }));
      const responses = await Promise.all([sendTo(1), sendTo(2), sendTo(1)]);
      const refused = await Promise.all(responses.map(isRefusal));
      refusals = {
        stranger,
        atOnce: refused.filter(Boolean).length,
        later: await isRefusal(await sendTo(0)),
      };
      return responses[refused.indexOf(false)];
    });
    expect(await call(client, 'refund')).toEqual({ refunded: true });
    expect(await until('all are answered', () => refusals)).toEqual({
      stranger: true,
      atOnce: 2,
      later: true,
    });
    expect(execute).toHaveBeenCalledTimes(1);
  });

  test('has its no taken by another copy', async () => {
    const { client, execute } = await setUp(era, 'decline', (sendTo) => sendTo(1));
    expect((await client.callTool({ name: 'refund' })).content[0].text).toContain('APPROVAL_DENIED');
    expect(execute).not.toHaveBeenCalled();
  });

  test('is refused once the copy that asked has stopped', async () => {
    let refused;
    const { client, execute } = await setUp(era, 'accept', async (sendTo, [asker]) => {
      await asker.close();
      const response = await sendTo(1);
      refused = { is: await isRefusal(response) };
      return response;
    });
    await client.callTool({ name: 'refund' }).catch(() => undefined);
    expect(await until('the answer is sent', () => refused)).toEqual({ is: true });
    expect(execute).not.toHaveBeenCalled();
  });
});

describe('the relay', () => {
  test('carries progress one way and a cancellation the other', async () => {
    const [here, there] = [redis.connect(), redis.connect()];
    const { address } = there.relay.listen((message, { signal, reportProgress }) => {
      reportProgress({ progress: 1 });
      return new Promise((resolve) =>
        signal.addEventListener('abort', () => resolve(`${message} cancelled`)),
      );
    });
    const cancel = new AbortController();
    const link = { signal: cancel.signal, reportProgress: () => cancel.abort() };
    expect(await until('it listens', () => here.relay.send(address, 'call', link))).toBe('call cancelled');
  });

  test('does not wait for ever on a copy that has died', async () => {
    const [here, there] = [redis.connect(), redis.connect()];
    const { address } = there.relay.listen(() => new Promise(() => void there.close()));
    await expect(until('it listens', () => here.relay.send(address, 'call'))).rejects.toMatchObject({
      retryable: false,
    });
  });
});
