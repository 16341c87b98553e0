import { rpc, start } from '../testing/clients';
import { sampleRegistry, until } from '../testing/sample-registry';

const line = (message) => `${JSON.stringify(message)}\n`;
const _meta = {
  'io.modelcontextprotocol/protocolVersion': '2026-07-28',
  'io.modelcontextprotocol/clientCapabilities': {},
};

async function setUp(options = {}) {
  const { registry, held } = sampleRegistry();
  const server = await start(registry, 'stdio', options);
  let text = '';
  server.stdout.on('data', (chunk) => (text += chunk));
  const answers = () =>
    text
      .split('\n')
      .filter(Boolean)
      .map((each) => JSON.parse(each));
  return { ...server, held, answers };
}

it.each([
  ['older', {}],
  ['modern', { _meta }],
])('answers an %s call that was piped in, and then ends with stdin', async (_era, params) => {
  const onShutdown = jest.fn();
  const { stdin, held, closed, answers, url } = await setUp({ onShutdown });
  stdin.end(JSON.stringify(rpc('tools/call', { name: 'hold', ...params })));
  await until(() => held.length && stdin.readableEnded);
  held[0].finish('done');
  await closed;
  expect(answers()).toMatchObject([{ id: 1, result: { content: [{ text: 'done' }] } }]);
  expect(onShutdown).toHaveBeenCalledTimes(1);
  expect(url).toBeUndefined();
});

it('lets a client probe in the modern era and fall back', async () => {
  const { stdin, closed, answers } = await setUp();
  const hello = { protocolVersion: '2025-03-26', capabilities: {}, clientInfo: { name: 'a', version: '1' } };
  stdin.end(line(rpc('server/discover', { _meta })) + line(rpc('initialize', hello, 2)));
  await closed;
  expect(answers().sort((a, b) => a.id - b.id)).toMatchObject([
    { result: { supportedVersions: ['2026-07-28'] } },
    { result: { protocolVersion: '2025-03-26' } },
  ]);
});

it('answers bad lines with errors, and reads on', async () => {
  const { stdin, closed, answers } = await setUp({ maxRequestBytes: 100 });
  const good = Buffer.from(`${JSON.stringify(rpc('ping', {}, 'é'))}\r\n`);
  stdin.write(`nonsense\n\n{"id":7}\n${'x'.repeat(101)}\n`);
  for (const byte of good) stdin.write(Buffer.of(byte));
  stdin.end();
  await closed;
  expect(answers()).toMatchObject([
    { id: null, error: { code: -32700 } },
    { id: 7, error: { code: -32600 } },
    { id: null, error: { message: expect.stringContaining('maxRequestBytes') } },
    { id: 'é', result: {} },
  ]);
});

it('ends when its output breaks', async () => {
  const { stdout, closed } = await setUp();
  stdout.destroy(new Error('EPIPE'));
  await expect(closed).resolves.toBeUndefined();
});
