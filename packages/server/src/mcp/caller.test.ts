import { connect, start } from '../testing/clients';
import { sampleRegistry, silent } from '../testing/sample-registry';
import { ownerOf, principalOf } from './caller';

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

it('tells apart two callers with one ID and different types', () => {
  const [user, service] = ['user', 'service'].map((type) => ({ identity: { id: '7', type } }));
  expect(ownerOf(user)).not.toBe(ownerOf(service));
  expect(principalOf(user)).not.toBe(principalOf(service));
});

it('asks for no credential on stdio, and says so', async () => {
  const [authenticate, warn] = [jest.fn(), jest.fn()];
  const options = { authenticator: { authenticate }, logger: { ...silent, warn } };
  const { call } = await connect('v1', await start(sampleRegistry().registry, 'stdio', options));
  expect((await call('primes')).isError).toBeFalsy();
  expect(authenticate).not.toHaveBeenCalled();
  expect(warn).toHaveBeenCalledWith({}, expect.stringContaining('not checked on stdio'));
});
