import { ModuleResult, Registry } from '@x/core';
import fc from 'fast-check';
import { connect, start } from '../testing/clients';
import { constant } from '../testing/sample-registry';
import { cutJson } from './cut-json';
import { toolResult } from './tool-result';

const NUMBERS = Array.from({ length: 1000 }, (_, index) => index);
const cut = (init, definition?) => toolResult(new ModuleResult(init), constant('a', 1, definition), 1000);

describe('a result past the limit', () => {
  it('keeps what stands beside a wrapped list, and the digits of its items', () => {
    const text = `{ "data": [${Array(500).fill('9007199254740993')}], "name": "abc" }`;
    const { content, structuredContent } = cut({
      output: JSON.parse(text),
      content: [{ type: 'text', text }],
    });
    expect(content[0].text).toBe(`{"data":[${Array(42).fill('9007199254740993')}],"name":"abc"}`);
    expect(content[1].text).toContain('The first 42 of 500 items of "data" are shown; 458 are left out.');
    expect(structuredContent).toEqual({ ...JSON.parse(content[0].text), _incomplete: content[1].text });
  });

  it('cuts text between characters', () => {
    const { content } = cut({ output: '😀'.repeat(1000) });
    expect(content[0].text).toBe('😀'.repeat(187));
    expect(content[1].text).toContain('The last 3252 bytes of the text are left out.');
  });

  it('has a note in place of bytes', () => {
    const image = { type: 'image', contentType: 'image/png', base64: Buffer.alloc(2000).toString('base64') };
    expect(cut({ content: [image] }).content).toEqual([
      { type: 'text', text: expect.stringContaining('image/png content, of 2000 bytes, is left out') },
    ]);
  });

  it('is never a success that breaks an enforced schema', () => {
    const under = (rules) => cut({ output: NUMBERS }, { outputSchema: { type: 'array', ...rules } });
    expect(under({}).structuredContent).toEqual({
      result: NUMBERS.slice(0, 214),
      _incomplete: expect.stringContaining('first 214 of 1000'),
    });
    expect(under({ minItems: 1000 })).toMatchObject({ isError: true, content: [{}, {}] });
  });

  it('stays valid JSON within the limit, and tells of every loss', () => {
    const property = fc.property(
      fc.jsonValue({ stringUnit: 'grapheme' }),
      fc.integer({ min: 40, max: 200 }),
      (value, limit) => {
        const whole = JSON.stringify(value);
        const { json, cuts } = cutJson(JSON.stringify(value, null, 1), limit);
        expect(Buffer.byteLength(json)).toBeLessThanOrEqual(limit);
        expect(JSON.stringify(JSON.parse(json)) === whole).toBe(cuts.length === 0);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('a cut page', () => {
  const data = NUMBERS.map((id) => ({ id, next: id + 1 }));
  const shown = (beside, definition?) => cut({ output: { data, ...beside } }, definition).structuredContent;

  it.each([
    [
      { pageInfo: { endCursor: 'z', startCursor: 'a', hasNextPage: false } },
      { pageInfo: { endCursor: null, startCursor: 'a', hasNextPage: true } },
    ],
    [
      { next_page_token: 't', nextOffset: 100, offset: 0 },
      { next_page_token: null, nextOffset: null, offset: 0 },
    ],
    [
      { '@odata.nextLink': '/a?skip=9', LastEvaluatedKey: { id: 9 } },
      { '@odata.nextLink': null, LastEvaluatedKey: null },
    ],
    [
      { _links: { self: { href: '/a' }, next: { href: '/b' }, last: { href: '/z' } } },
      { _links: { self: { href: '/a' }, next: null, last: null } },
    ],
    [{ links: [{ rel: 'self' }, { rel: 'next', href: '/b' }] }, { links: [{ rel: 'self' }] }],
    [
      { paging: { cursors: { before: 'a', after: 'z' } } },
      { paging: { cursors: { before: 'a', after: null } } },
    ],
    [
      { has_more: false, cursor: null, last: true },
      { has_more: true, cursor: null, last: false },
    ],
  ])('loses what leads past its missing rows: %j', (beside, expected) => {
    const { data: rows, _incomplete, ...rest } = shown(beside);
    expect(rest).toEqual(expected);
    expect(rows).toEqual(data.slice(0, rows.length));
  });

  it('keeps what is no cursor, and the cursor of a list that is whole', () => {
    const beside = {
      nextBillingDate: '2030',
      lastPage: 5,
      token: 't',
      tags: { data: [{ id: 1 }], next: 'b' },
    };
    expect(shown(beside)).toMatchObject(beside);
  });

  it('keeps its cursor where only the inside of its one row is cut, so that paging can go on', () => {
    const http = { status: 200, headers: { 'x-next-page': '2' } };
    const output = { data: [{ replies: data, next: 'inner' }], next: 'outer' };
    const { structuredContent, _meta } = cut({ output, http });
    expect(structuredContent).toMatchObject({ data: [{ next: null }], next: 'outer' });
    expect(_meta.http).toEqual(http);
  });

  it('loses the headers that lead on', () => {
    const link = '</a?p=1>; rel="prev", </a?p=3,4>; rel="next", </a?p=9>; rel=last';
    const http = { status: 200, headers: { link, 'x-next-page': '3', 'x-total-count': '9' } };
    for (const output of [data, 'id\n'.repeat(1000)]) {
      const { _meta, content } = cut({ output, http });
      expect(_meta.http.headers).toEqual({ link: '</a?p=1>; rel="prev"', 'x-total-count': '9' });
      expect(content[1].text).toContain('the link header, the x-next-page header');
    }
  });

  it('leaves a cursor out where its schema allows no null', () => {
    const outputSchema = { type: 'object', properties: { next: { type: 'string' } } };
    expect(Object.keys(shown({ next: 'b' }, { outputSchema }))).toEqual(['data', '_incomplete']);
  });
});

describe.each(['v1', 'modern'])('a guessed output schema, in a %s client', (kind) => {
  const node = { type: 'object', properties: { next: { $ref: '#/$defs/node' } } };
  it.each([
    { type: 'array', items: { $ref: '#/$defs/node' }, $defs: { node } },
    { type: 'object', properties: { a: { type: 'string', pattern: '(' }, b: { $ref: '#/$defs/lost' } } },
    { type: 'object', properties: { a: false }, required: ['z'], additionalProperties: false },
  ])('fails no call: %j', async (guess) => {
    const module = constant('a', { a: 1, result: 2 }, { metadata: { guessed_output_schema: guess } });
    const { client, call } = await connect(kind, await start(new Registry([module]), 'fetch'));
    expect((await client.listTools()).tools[0].outputSchema.type).toBe('object');
    expect((await call('a')).structuredContent).toEqual({ a: 1, result: 2 });
  });
});
