import { EventEmitter, once } from 'node:events';
import type { ContractCase } from '../contract-case';

const meeting = new EventEmitter();

/** Holds the first of two requests until the second has come. */
async function meetAnother() {
  if (!meeting.emit('second')) await once(meeting, 'second');
}

export const callers: ContractCase = {
  name: 'callers',
  routes: [
    {
      route: 'GET /whoami',
      id: 'whoami.get',
      async handle({ headers, address, context }) {
        await meetAnother();
        return {
          key: headers['x-api-key'],
          cookie: headers.cookie,
          address,
          again: context.request.headers.cookie,
        };
      },
    },
  ],

  tests(apps) {
    test('two clients at once are each seen as themselves', async () => {
      const names = ['ann', 'bob'];
      const clients = await Promise.all(
        names.map((name) => apps.last.connect({ 'x-api-key': name, cookie: `id=${name}` })),
      );
      const results = await Promise.all(clients.map((client) => client.callTool({ name: 'whoami-get' })));
      expect(results.map(({ structuredContent }) => structuredContent)).toEqual(
        names.map((name) => ({ key: name, cookie: `id=${name}`, again: `id=${name}`, address: '127.0.0.1' })),
      );
    });

    test('two calls at once each keep their address', async () => {
      const addresses = ['203.0.113.1', '2001:db8::2'];
      const calls = addresses.map((address) =>
        apps.last.executor.call('whoami.get', {}, { request: { headers: {}, address } }),
      );
      expect(await Promise.all(calls)).toEqual(addresses.map((address) => ({ address })));
    });
  },
};
