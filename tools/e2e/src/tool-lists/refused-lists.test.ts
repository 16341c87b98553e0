import {
  defineModule,
  toAnthropicTools,
  toGeminiTools,
  toolNameOf,
  toOpenaiResponsesTools,
  toOpenaiTools,
} from '@x/core';
import Joi from 'joi';
import { z } from 'zod';
import { RunningApp } from '../contract/running-app';
import { TARGETS } from '../contract/targets';

/** As `@ApiProperty({ nullable: true })` and OpenAPI 3.0 write it. */
const NOTE = { type: 'object', properties: { text: { type: 'string', nullable: true, example: 'Hello' } } };
const LONG = 'a'.repeat(69);
const DRAFT_07 = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  type: 'object',
  properties: { pair: { type: 'array', items: [{ $ref: '#/definitions/Word' }, { type: 'number' }] } },
  definitions: { Word: { type: 'string' } },
};
const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree).optional();
  },
});

const echo = (route, tool?) => ({
  route,
  id: null,
  tool,
  handle: ({ query, body }) => ({ route, query, body }),
});
// The handler passes its whole query on, so the marker says that there is none.
const post = (name, body) => echo(`POST /${name}`, { name, body, query: z.strictObject({}) });
const ROUTES = [
  echo(`GET /${LONG}x`),
  echo(`GET /${LONG}y`),
  echo('GET /ping', { name: 'ping' }),
  echo('GET /paged', { name: 'paged', query: z.object({ 'page[size]': z.string(), $top: z.string() }) }),
  post('union', z.union([z.object({ card: z.string() }), z.object({ iban: z.string() })])),
  post('loose', Joi.object({ list: Joi.array(), map: Joi.object() })),
  post('tuple', z.object({ point: z.tuple([z.number(), z.string()]) })),
  post('note', NOTE),
  post('draft', DRAFT_07),
  post(
    'bounds',
    z.strictObject({ kind: z.literal('a'), size: z.int().gt(0).lt(9), level: z.literal([1, 2]) }),
  ),
  post('tree', Tree),
  post('due', z.object({ due: z.string().nullable(), title: z.string().optional() })),
];

const nodesIn = (value) =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(nodesIn)] : [];
const keysIn = (value) => nodesIn(value).flatMap(Object.keys);
const issuesOf = async (inputSchema, value) =>
  (
    await defineModule({ id: 'judge', description: 'Validate', inputSchema, execute() {} }).validateInputs(
      value,
    )
  ).issues;

describe.each(TARGETS.filter(({ name }) => /^(Express 5|Nest 12 on Express|Hono 4)$/.test(name)))(
  '$name',
  (target) => {
    let app, client, tools;
    const schemaOf = (name) => tools.find((tool) => tool.name === name).inputSchema;
    const received = async (name, inputs) => {
      expect(await issuesOf(schemaOf(name), inputs)).toBeUndefined();
      return (await client.callTool({ name, arguments: inputs })).structuredContent;
    };

    beforeAll(async () => {
      app = await RunningApp.start(target, ROUTES, 'first');
      client = await app.connect();
      ({ tools } = await client.listTools());
    });
    afterAll(() => app.stop());

    test('long names are cut, and stay distinct and stable', async () => {
      const names = tools.map(({ name }) => name).filter((name) => name.startsWith('aaa'));
      expect(names).toEqual([expect.stringMatching(/^[\w-]{1,64}$/), expect.stringMatching(/^[\w-]{1,64}$/)]);
      for (const end of ['x', 'y']) {
        const alone = await target.build([echo(`GET /${LONG}${end}`)], 'never', {});
        const [{ id }] = await alone.scan({ onWarning() {} });
        await alone.dispose?.();
        expect((await received(toolNameOf(id), {})).route).toBe(`GET /${LONG}${end}`);
      }
    });

    test.each([{ card: '4' }, { iban: 'NO' }])('a union has a plain root, and sends %j', async (body) => {
      const { type, anyOf, oneOf, allOf, properties } = schemaOf('union');
      expect([type, anyOf ?? oneOf ?? allOf]).toEqual(['object', undefined]);
      const [key] = Object.keys(properties);
      expect((await received('union', { [key]: body })).body).toEqual(body);
    });

    test('odd query keys are identifiers in the tool, and themselves on the request', async () => {
      expect(Object.keys(schemaOf('paged').properties)).toEqual(['page_size', 'top']);
      const { query } = await received('paged', { page_size: '5', top: '2' });
      expect(query).toEqual({ 'page[size]': '5', $top: '2' });
    });

    test('every array has items, and every object properties', () => {
      const exports = [toOpenaiTools, toOpenaiResponsesTools, toAnthropicTools, toGeminiTools];
      const nodes = nodesIn([tools, ...exports.map((format) => format(app.executor))]);
      const ofType = (type) =>
        nodes.filter((node) => [node.type].flat().some((each) => each?.toLowerCase?.() === type));
      expect(schemaOf('loose').properties).toMatchObject({
        list: { type: 'array' },
        map: { type: 'object' },
      });
      expect(ofType('array').filter(({ items }) => !items)).toEqual([]);
      expect(ofType('object').filter(({ properties }) => !properties)).toEqual([]);
    });

    test('OpenAPI and draft-07 schemas become JSON Schema 2020-12', () => {
      expect(keysIn(tools).filter((key) => /^(nullable|example|definitions|\$schema)$/.test(key))).toEqual(
        [],
      );
      expect(schemaOf('note').properties.text.type).toEqual(['string', 'null']);
      expect(schemaOf('draft').properties.pair.prefixItems).toEqual([{ type: 'string' }, { type: 'number' }]);
    });

    test('the Gemini export holds only what Gemini takes', async () => {
      const [{ functionDeclarations }] = toGeminiTools(app.executor);
      expect(functionDeclarations.find(({ name }) => name === 'bounds').parameters).toEqual({
        type: 'OBJECT',
        properties: {
          kind: { type: 'STRING', enum: ['a'] },
          size: { type: 'INTEGER', minimum: 1, maximum: 8, description: 'More than 0.\nLess than 9.' },
          level: { type: 'NUMBER', description: 'One of: 1, 2.' },
        },
        required: ['kind', 'size', 'level'],
      });
      const body = { kind: 'a', size: 8, level: 2 };
      expect((await app.executor.call('bounds', body)).body).toEqual(body);
    });

    test('a recursive schema and its plain neighbour both work', async () => {
      const tree = { name: 'a', children: [{ name: 'b', children: [{ name: 'c' }] }] };
      expect((await received('tree', tree)).body).toEqual(tree);
      expect((await received('ping', {})).route).toBe('GET /ping');
    });

    test('a nullable field receives null', async () => {
      expect((await received('due', { due: null })).body).toEqual({ due: null });
    });

    test("strict mode's filler nulls do not reach the app", async () => {
      const { parameters, strict } = toOpenaiResponsesTools(app.executor, { strict: true, prefix: 'due' })[0];
      const sent = { due: null, title: null };
      expect([strict, await issuesOf(parameters, sent)]).toEqual([true, undefined]);
      expect((await app.executor.call('due', sent)).body).toEqual({ due: null });
    });
  },
);
