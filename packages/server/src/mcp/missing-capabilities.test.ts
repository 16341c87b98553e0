import { Registry } from '@x/core';
import { connect, start } from '../testing/clients';
import { constant } from '../testing/sample-registry';

const registry = new Registry([
  constant('form', 'ran', { metadata: { clientCapabilities: ['elicitation'] } }),
]);

it('starts a tool only for a client that has what it needs', async () => {
  const server = await start(registry, 'fetch');
  const [unable, able] = [await connect('modern', server), await connect('modern', server, {}, jest.fn())];
  await expect(unable.call('form')).rejects.toMatchObject({
    code: -32021,
    data: { requiredCapabilities: { elicitation: {} } },
  });
  expect((await able.call('form')).content[0].text).toBe('ran');
});

it('keeps a filtered tool unknown', async () => {
  const { call } = await connect('modern', await start(registry, 'fetch', { prefix: 'other' }));
  await expect(call('form')).rejects.toMatchObject({ code: -32602 });
});
