import { connect, rpc, send, start } from '../testing/clients';
import { sampleRegistry, until } from '../testing/sample-registry';

async function open({ url }) {
  const reader = (await fetch(url)).body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  while (!text.includes('sessionId')) text += (await reader.read()).value;
  return { reader, messages: new URL(/data: (.+)/.exec(text)[1], url) };
}

it('caps the sessions, and frees the place of a client that leaves', async () => {
  const server = await start(sampleRegistry().registry, 'sse', { maxSessions: 1 });
  const { reader, messages } = await open(server);
  expect(await (await fetch(server.url)).text()).toContain('maxSessions');
  await reader.cancel();
  await until(async () => (await send(messages, rpc('ping'))).status === 404);
  expect((await (await connect('v1', server)).call('primes')).content[0].text).toBe('[2,3]');
});

it('ends an idle session, but not while a call runs', async () => {
  const { registry, held } = sampleRegistry();
  const server = await start(registry, 'fetch', { sse: true, sessionIdleMs: 1000 });
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
  try {
    const stream = await server.fetch(new Request('http://localhost/mcp/sse'));
    const [events, transcript] = stream.body.pipeThrough(new TextDecoderStream()).tee();
    const reader = events.getReader();
    await reader.read();
    const messages = new URL(/data: (.+)/.exec((await reader.read()).value)[1], 'http://localhost');
    const post = (message) =>
      server.fetch(
        new Request(messages, { method: 'POST', headers: { 'content-type': 'application/json' } }),
        {
          parsedBody: message,
        },
      );

    await post(rpc('tools/call', { name: 'hold' }));
    await jest.advanceTimersByTimeAsync(5000);
    held[0].finish('done');
    await jest.advanceTimersByTimeAsync(1000);
    let text = '';
    for await (const chunk of transcript) text += chunk;
    expect(text).toContain('"text":"done"');
    expect((await post(rpc('ping'))).status).toBe(404);
  } finally {
    jest.useRealTimers();
  }
});
