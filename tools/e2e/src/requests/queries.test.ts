import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import * as onNest from '@x/nest-adapter';
import fc from 'fast-check';
import { callerOf, current, nestApp, previous } from './apps';

const qs = current('qs');
const echo = (req, res) => res.json(req.query);

function expressWith(load, parser?) {
  const app = load('express')();
  if (parser) app.set('query parser', parser);
  return app.get('/things', echo);
}

async function nestWith(load, { express, fastify }) {
  const { Controller, Get, Req } = load('@nestjs/common');
  @Controller('things')
  class Things {
    @Get()
    list(@Req() req) {
      return req.query;
    }
  }
  const app = await nestApp(
    load,
    Things,
    fastify && new (load('@nestjs/platform-fastify').FastifyAdapter)(fastify),
  );
  if (express) app.set('query parser', express);
  return callerOf(onNest.scan, app);
}

function honoWith(load) {
  const app = new (load('hono').Hono)();
  app.get(
    '/things',
    load('hono/validator').validator('query', (query) => query),
    (c) => c.json(c.req.valid('query')),
  );
  return callerOf(onHono.scan, app);
}

const express = (load, parser?) => callerOf(onExpress.scan, expressWith(load, parser));
const querystringParser = (text) => qs.parse(text);
const jsonValues = (text) =>
  Object.fromEntries([...new URLSearchParams(text)].map(([name, value]) => [name, JSON.parse(value)]));

describe.each([
  ['Express 4', () => express(previous)],
  ['Express 5, extended', () => express(current, 'extended')],
  ['Express 5, a function', () => express(current, querystringParser)],
  ['Nest 11, extended', () => nestWith(previous, { express: 'extended' })],
  ['Nest 12, extended', () => nestWith(current, { express: 'extended' })],
  ['Nest 11 on Fastify with qs', () => nestWith(previous, { fastify: { querystringParser } })],
  [
    'Nest 12 on Fastify with qs',
    () => nestWith(current, { fastify: { routerOptions: { querystringParser } } }),
  ],
])('a parser that nests: %s', (_name, start) => {
  let call;
  beforeAll(async () => (call = await start()));

  test('reads generated values back as they were given', async () => {
    const text = fc.string({ unit: 'grapheme', maxLength: 4 });
    const key = fc.constantFrom('a', 'é', 'b c', 'd&e', 'f.g', '$gt');
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        text,
        fc.array(tie('value'), { minLength: 1, maxLength: 3 }),
        fc.dictionary(key, tie('value'), { minKeys: 1, maxKeys: 3 }),
      ),
    }));
    const property = fc.asyncProperty(value, async (filter) => {
      expect(await call('things.list', { filter, tag: ['a'] })).toEqual({ filter, tag: ['a'] });
    });
    await fc.assert(property, { seed: 4, numRuns: 40 });
  });

  test('gets nothing for what is empty', async () => {
    expect(await call('things.list', { a: [], b: {}, c: { d: null, e: '' } })).toEqual({ c: { e: '' } });
  });

  test.each([
    ['too deep', { a: { b: { c: { d: { e: { f: { g: 'x' } } } } } } }],
    ['too long', Array(1001).fill('x')],
    ['a number for a key', { 0: 'x' }],
    ['a null item', ['a', null, 'b']],
    ['a key that it drops', JSON.parse('{"__proto__":{"admin":"yes"}}')],
  ])('is not sent what it would misread: %s', async (_what, filter) => {
    await expect(call('things.list', { filter })).rejects.toThrow('filter: cannot be written');
  });
});

describe.each([
  ['Express 4, simple', () => express(previous, 'simple')],
  ['Express 5', () => express(current)],
  ['Nest 12', () => nestWith(current, {})],
  ['Nest 12 on Fastify', () => nestWith(current, { fastify: {} })],
  ['Hono 4', () => honoWith(previous)],
  ['Hono 5', () => honoWith(current)],
])('a flat parser: %s', (_name, start) => {
  test('gets a list as a repeated name, and an object as JSON text', async () => {
    const call = await start();
    const inputs = {
      one: ['a'],
      two: ['a', 'b'],
      none: [],
      filter: { name: 'x' },
      rows: [{ n: 1 }],
      'page[size]': 5,
    };
    expect(await call('things.list', inputs)).toEqual({
      one: 'a',
      two: ['a', 'b'],
      filter: '{"name":"x"}',
      rows: '[{"n":1}]',
      'page[size]': '5',
    });
  });
});

test.each([
  ['reads JSON', jsonValues, { filter: { n: 1, none: [] }, ids: [1] }],
  ['takes long lists', (text) => qs.parse(text, { arrayLimit: 50 }), { ids: Array(50).fill('x') }],
])('a parser that %s is written for', async (_what, parser, query) => {
  expect(await (await express(current, parser))('things.list', query)).toEqual(query);
});

test('values past the last one that the parser reads are refused', async () => {
  const call = await express(current);
  await expect(call('things.list', { a: Array(1000).fill(1), mine: true })).rejects.toThrow('mine: is past');
});

test.each([
  ['Express 4 parses with the outermost app', previous, 'simple', { n: '1' }, { n: '1' }],
  ['Express 5 parses with the sub-app', current, 'extended', '{"n":1}', { n: '1' }],
])('%s', async (_name, load, inner, outside, inside) => {
  const app = expressWith(load).use('/sub', expressWith(load, inner));
  const call = await callerOf(onExpress.scan, app);
  expect(await call('things.list', { filter: { n: 1 } })).toEqual({ filter: outside });
  expect(await call('sub.things.list', { filter: { n: 1 } })).toEqual({ filter: inside });
});
