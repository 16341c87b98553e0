import { connect, start } from '../testing/clients';
import { sampleRegistry } from '../testing/sample-registry';
import { principalOf } from './caller';

it('knows a caller by its identity, whatever token it brings', () => {
  const principal = (id, authorization) =>
    principalOf({ identity: { id }, request: { headers: { authorization } } });
  expect(principal('ann', 'Bearer old')).toBe(principal('ann', 'Bearer renewed'));
  expect(principal('ann', 'Bearer shared')).not.toBe(principal('bob', 'Bearer shared'));
});

it.each(['v1', 'modern'])('lists the tools for the %s client that asks', async (kind) => {
  const server = await start(sampleRegistry().registry, 'fetch');
  const list = jest.spyOn(server.executor, 'list');
  await (await connect(kind, server, { authorization: 'Bearer a' })).names();
  expect(list.mock.lastCall[0].request.headers.authorization).toBe('Bearer a');
});
