import { EventEmitter, once } from 'node:events';
import { defineModule, Registry } from '@x/core';
import { contextOf, mountMcp } from '@x/express-adapter';
import { asyncServe, JWTAuthenticator } from '@x/server';
import express from 'express';
import {
  afterTest,
  bearer,
  listen,
  openSession,
  quietLogger,
  send,
  start,
  toolCall,
} from './testing/servers';
import { SECRET, token } from './testing/tokens';

const authenticator = new JWTAuthenticator({ secret: SECRET });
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

test("500 callers who are in the app at once never see each other's identity or headers", async () => {
  const callers = Array.from({ length: 500 }, (_, index) => `user-${index}`);
  const held = [];
  const app = express().get('/me', (req, res) => {
    held.push(() => {
      const { authorization, cookie } = req.headers;
      res.json({ id: contextOf(req).identity.id, authorization, cookie });
    });
    if (held.length === callers.length) for (const answer of held.reverse()) answer();
  });
  mountMcp(app, { authenticator, logger: quietLogger(), maxConcurrentCalls: callers.length });
  const url = `${await listen(app)}/mcp`;
  const headersOf = (id) => ({ ...as(id), cookie: `session=${id}` });
  const replies = await Promise.all(
    callers.map((id) => send(url, { body: toolCall('me-list'), headers: headersOf(id) })),
  );
  expect(replies.map(({ result }) => result)).toEqual(callers.map((id) => ({ id, ...headersOf(id) })));
});

test('an SSE session takes messages from its owner only, also with a renewed token', async () => {
  const { messages } = await openSession(await start({ authenticator }), as('ada'));
  expect((await send(messages, { headers: as('bob') })).status).toBe(404);
  expect((await send(messages, { headers: as('ada', { jti: 'renewed' }) })).status).toBe(202);
});

test('only its own caller can cancel a call', async () => {
  const { events, module } = waiting();
  const url = await start({ authenticator }, [module]);
  const post = (sub, body) => send(url, { body, headers: { ...as(sub), 'mcp-session-id': 'shared' } });
  const cancellation = { jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: 1 } };
  const running = post('ada', toolCall('wait'));
  const [signal] = await once(events, 'started');
  await post('bob', cancellation);
  expect(signal.aborted).toBe(false);
  await post('ada', cancellation);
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
    send(url, { body: { jsonrpc: '2.0', id, result: { action } }, headers: { ...session, ...as(sub) } });
  expect((await answer('bob', 'accept')).status).toBe(400);
  expect((await answer('ada', 'decline')).status).toBe(202);
  expect((await nextMessage()).result.structuredContent).toEqual({ action: 'decline' });
});

test('a client that leaves mid-call stops its route, and leaves nothing for a shutdown to wait for', async () => {
  const events = new EventEmitter();
  const app = express().get('/slow', async (req, res) => {
    events.emit('started');
    await once(res, 'close');
    events.emit('stopped');
    throw new Error('too late');
  });
  app.get('/ping', (_req, res) => res.json({ ok: true }));
  const mcp = mountMcp(app, {
    authenticator,
    logger: quietLogger(),
    timeoutMs: 0,
    shutdownGraceMs: 600_000,
    maxConcurrentCalls: 1,
  });
  const url = `${await listen(app)}/mcp`;
  const leaving = new AbortController();
  const left = send(url, { body: toolCall('slow-list'), headers: as('ada'), signal: leaving.signal });
  await once(events, 'started');
  leaving.abort();
  await Promise.all([once(events, 'stopped'), expect(left).rejects.toThrow()]);
  expect((await send(url, { body: toolCall('ping-list'), headers: as('bob') })).result).toEqual({ ok: true });
  await mcp.close();
});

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
