import { EventEmitter, once } from 'node:events';
import { defineModule, Registry } from '@x/core';
import { asyncServe, JWTAuthenticator } from '@x/server';
import { FRAMEWORKS } from './testing/mounts';
import { afterTest, bearer, listen, openSession, send, start, toolCall } from './testing/servers';
import { SECRET, token } from './testing/tokens';

const authenticator = new JWTAuthenticator({ secret: SECRET });
const VISIT = toolCall('visits-list');
const as = (sub, claims = {}) => bearer(token({ sub, ...claims }));

/** A module that says when it has started, and runs until it is cancelled or told to finish. */
function waiting() {
  const events = new EventEmitter();
  const execute = (_inputs, { signal }) => {
    events.emit('started', signal);
    return once(events, 'finish').then(() => ({ finished: true }));
  };
  return { events, module: defineModule({ id: 'wait', description: 'Waits', execute }) };
}

test.each(FRAMEWORKS)(
  "500 callers at once never see each other's identity or headers on %s",
  async (_, mount) => {
    const callers = Array.from({ length: 500 }, (_, index) => `user-${index}`);
    const held = [];
    const url = await mount({ authenticator, timeoutMs: 0 }, async (context, headers) => {
      await new Promise((release) => {
        if (held.push(release) === callers.length) for (const each of held.reverse()) each();
      });
      const { identity, request } = context();
      return { id: identity.id, authorization: headers.authorization, cookie: request.headers.cookie };
    });
    const headersOf = (id) => ({ ...as(id), cookie: `session=${id}` });
    const replies = await Promise.all(
      callers.map((id) => send(url, { body: VISIT, headers: headersOf(id) })),
    );
    expect(replies.map(({ result }) => result)).toEqual(callers.map((id) => ({ id, ...headersOf(id) })));
  },
);

test('an SSE session takes messages from its owner only, also with a renewed token', async () => {
  const { messages } = await openSession(await start({ authenticator }), as('ada'));
  expect((await send(messages, { headers: as('bob') })).status).toBe(404);
  expect((await send(messages, { headers: as('ada', { jti: 'renewed' }) })).status).toBe(202);
});

test('only its own caller can cancel a call', async () => {
  const { events, module } = waiting();
  const url = await start({ authenticator }, [module]);
  const post = (sub, body, claims?) =>
    send(url, { body, headers: { ...as(sub, claims), 'mcp-session-id': 'shared' } });
  const cancellation = { jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: 1 } };
  const running = post('ada', toolCall('wait'));
  const [signal] = await once(events, 'started');
  await post('bob', cancellation);
  expect(signal.aborted).toBe(false);
  await post('ada', cancellation, { jti: 'renewed' });
  await running;
  expect(signal.aborted).toBe(true);
});

test('only the caller who was asked can answer a question', async () => {
  const execute = (_inputs, { elicit }) => elicit({ message: 'Sure?' });
  const url = await start({ authenticator }, [defineModule({ id: 'ask', description: 'Asks', execute })]);
  const params = {
    protocolVersion: '2025-06-18',
    capabilities: { elicitation: {} },
    clientInfo: { name: 'a', version: '1' },
  };
  const opened = await send(url, {
    body: { jsonrpc: '2.0', id: 0, method: 'initialize', params },
    headers: as('ada'),
  });
  const session = { 'mcp-session-id': opened.headers['mcp-session-id'], 'content-type': 'application/json' };
  const headers = { ...session, ...as('ada') };
  const reader = (
    await fetch(url, { method: 'POST', headers, body: JSON.stringify(toolCall('ask')) })
  ).body.getReader();
  const nextMessage = async () => {
    let text = '';
    while (!/data: .*\n/.test(text)) text += Buffer.from((await reader.read()).value).toString();
    return JSON.parse(/data: (.*)/.exec(text)[1]);
  };
  const { id } = await nextMessage();
  const answer = (sub, action) =>
    send(url, {
      body: { jsonrpc: '2.0', id, result: { action } },
      headers: { ...session, ...as(sub, { jti: 'renewed' }) },
    });
  expect((await answer('bob', 'accept')).status).toBe(400);
  expect((await answer('ada', 'decline')).status).toBe(202);
  expect((await nextMessage()).result.structuredContent).toEqual({ action: 'decline' });
});

test.each(FRAMEWORKS)(
  'a client that leaves mid-call on %s frees its place, though the route throws',
  async (_, mount) => {
    const events = new EventEmitter();
    // The test ends with a shutdown, which would wait out its grace for anything left behind.
    const limits = { timeoutMs: 0, shutdownGraceMs: 600_000, maxConcurrentCalls: 1 };
    const url = await mount({ authenticator, ...limits }, async (context) => {
      const { identity, signal } = context();
      if (identity.id === 'bob') return { ok: true };
      await Promise.all([once(signal, 'abort'), events.emit('started')]);
      events.emit('stopped');
      throw new Error('too late');
    });
    const leaving = new AbortController();
    const left = send(url, { body: VISIT, headers: as('ada'), signal: leaving.signal });
    await once(events, 'started');
    leaving.abort();
    await Promise.all([once(events, 'stopped'), expect(left).rejects.toThrow()]);
    expect((await send(url, { body: VISIT, headers: as('bob') })).result).toEqual({ ok: true });
  },
);

test('a client that leaves while it is being checked takes up no session', async () => {
  const events = new EventEmitter();
  const authenticate = async ({ cookie }) => {
    if (cookie) await Promise.all([once(events, 'decide'), events.emit('checking')]);
    return { id: 'ada' };
  };
  const { handler, close } = await asyncServe(new Registry(), {
    authenticator: { authenticate },
    maxSessions: 1,
  });
  afterTest(close);
  const url = await listen((req, res) =>
    handler(
      req,
      res.once('close', () => events.emit('left')),
    ),
  );
  const leaving = new AbortController();
  const left = send(`${url}/sse`, { method: 'GET', headers: { cookie: 'slow' }, signal: leaving.signal });
  await once(events, 'checking');
  leaving.abort();
  await Promise.all([once(events, 'left'), expect(left).rejects.toThrow()]);
  events.emit('decide');
  expect((await openSession(url)).messages.pathname).toBe('/messages');
});
