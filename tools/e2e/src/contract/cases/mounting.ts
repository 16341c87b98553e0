import type { ContractCase } from '../contract-case';
import { Failure, Reply } from '../neutral-route';

export const mounting: ContractCase = {
  name: 'mountMcp',
  routes: [
    { route: 'GET /health', id: 'health.get', handle: () => ({ mine: true }) },
    { route: 'POST /notes', id: 'notes.create', handle: ({ body }) => Reply.json(201, body) },
    {
      route: 'GET /notes/:id',
      id: 'notes.get',
      handle({ params }) {
        throw new Failure(404, `There is no note ${params.id}`);
      },
    },
  ],

  tests(apps) {
    describe.each([
      ['before', 'first'],
      ['after', 'last'],
    ])('%s the body parser and the 404 handler', (_when, placement) => {
      test('a client calls routes and hand-written modules', async () => {
        const client = await apps[placement].connect();
        const created = await client.callTool({ name: 'notes-create', arguments: { text: 'hé' } });
        expect(created.structuredContent).toEqual({ text: 'hé' });
        expect(await client.callTool({ name: 'notes-get', arguments: { id: '9' } })).toMatchObject({
          isError: true,
          content: [{ text: expect.stringContaining('There is no note 9') }],
        });
        expect((await client.callTool({ name: 'hand-written' })).content).toEqual([
          { type: 'text', text: 'hello' },
        ]);
      });

      test.each([
        ['GET /health', {}],
        ['HEAD /health', {}],
        ['GET /health', { headers: { origin: 'https://elsewhere.test' } }],
        ['POST /notes', { body: { text: 'a' } }],
        ['POST /notes', { body: '{"broken' }],
        ['OPTIONS /notes', {}],
        ['GET /notes/9', {}],
        ['GET /nowhere', {}],
        ['POST /mcp/other', { body: {} }],
        ['POST /mcpx', { body: {} }],
      ])('the host answers %s %j as it does unmounted', async (line, request) => {
        await apps[placement].executor.call('health.get');
        expect(await apps[placement].http(line, request)).toEqual(await apps.never.http(line, request));
      });
    });
  },
};
