import fc from 'fast-check';
import type { ContractCase } from '../contract-case';

const character = fc.oneof(
  fc.constantFrom(...' /\\?#&=+%;:,.[]{}"\'*~\n\0'),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 }),
  fc.constantFrom('a', '0', '%2F', '%zz'),
);
const text = fc.string({ unit: character, maxLength: 5 });
const key = fc.oneof({ arbitrary: text, weight: 9 }, fc.constantFrom('__proto__', 'constructor', 'toString'));
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
    fc.array(tie('json'), { maxLength: 3 }),
    recordOf(tie('json')),
  ),
}));

const inputs = fc.record({
  id: text.filter((id) => !/^\.{0,2}$/.test(id)),
  query: recordOf(fc.oneof(text, fc.integer(), fc.boolean(), fc.array(text, { minLength: 2, maxLength: 3 }))),
  body: recordOf(json),
  x_note: fc.string(),
});

function recordOf(value) {
  return fc.array(fc.tuple(key, value), { maxLength: 3 }).map(Object.fromEntries);
}

export const generatedInputs: ContractCase = {
  name: 'generated inputs',
  routes: [
    {
      route: 'PUT /echoes/:id',
      id: 'echoes.update',
      tool: { headers: { type: 'object', properties: { 'x-note': { type: 'string' } } } },
      // As text, so that `__proto__` and the order of keys are compared too.
      handle: ({ params, query, body, headers }) => [
        JSON.stringify([params, query, body, headers['x-note']]),
      ],
    },
  ],

  tests(apps) {
    test('the handler sees the same from a call as from HTTP', async () => {
      const statuses = [];
      const property = fc.asyncProperty(inputs, async (given) => {
        const pairs = Object.entries(given.query).flatMap(([name, value]) =>
          [value].flat().map((item) => [name, String(item)]),
        );
        const line = `PUT /echoes/${encodeURIComponent(given.id)}?${new URLSearchParams(pairs)}`;
        const real = await apps.last.http(line, { body: given.body, headers: { 'x-note': given.x_note } });
        const seen = await apps.last.executor
          .call('echoes.update', given)
          .catch((error) => error.details?.http_status ?? error);
        expect(seen).toEqual(real.status === 200 ? real.body : real.status);
        statuses.push(real.status);
      });
      await fc.assert(property, { seed: 4, numRuns: 60 });
      // Fastify turns away a body with `__proto__`, but most inputs must get through.
      expect(statuses.filter((status) => status === 200).length).toBeGreaterThan(45);
    });
  },
};
