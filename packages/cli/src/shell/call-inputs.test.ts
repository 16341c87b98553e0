import { join } from 'node:path';
import { defineModule } from '@x/core';
import fc from 'fast-check';
import { parseArguments } from '../arguments/parse-arguments';
import { buildInputs } from './build-inputs';
import { exampleLine } from './example-line';
import { readCallWords } from './read-call-words';
import { readInputJson } from './read-input-json';
import { renderHelp } from './render-help';

const text = { type: 'string' };
const file = { type: 'object', properties: { filename: text, contentType: text, base64: text } };
const order = defineModule({
  id: 'orders.create',
  description: 'Place an order',
  inputSchema: {
    type: 'object',
    properties: {
      title: { ...text, description: 'What it is called' },
      count: { type: 'integer', minimum: 1, default: 1 },
      price: { type: 'number' },
      isGift: { type: 'boolean' },
      size: { enum: ['small', 'large', 3] },
      note: { type: ['string', 'null'] },
      ref: { anyOf: [{ type: 'integer' }, text] },
      tags: { type: 'array', items: text },
      ids: { type: 'array', items: { type: 'integer' } },
      lines: { type: 'array', items: { type: 'object' } },
      ship_to: { $ref: '#/$defs/place' },
      labels: { type: 'object', additionalProperties: text },
      photos: { type: 'array', items: file },
      anything: {},
      timeout: { type: 'integer' },
      input: text,
      source: text,
    },
    required: ['title'],
    $defs: {
      place: {
        type: 'object',
        properties: { zip: text, floor: { type: 'integer' }, next: { $ref: '#/$defs/place' } },
      },
    },
  },
  examples: [{ title: 'A gift', inputs: { title: "Ann's mug", isGift: true } }],
  execute: (inputs) => inputs,
});

async function read(args, { module = order, stdin = '' } = {}) {
  const { call, settings } = parseArguments(['call', ...args], {});
  const words = readCallWords(call, module);
  const readStdin = async () => Buffer.from(stdin);
  const base =
    words.input === undefined ? {} : await readInputJson(words.input, { folder: __dirname, readStdin });
  return { ...words, settings, inputs: buildInputs(base, words, __dirname) };
}
const after = (line, options) => read(['orders.create', ...line.split(' ')], options);

test.each([
  ['--title 007 --count 2 --price -1.5e2', { title: '007', count: 2, price: -150 }],
  ['--title=--a=b --count=-3', { title: '--a=b', count: -3 }],
  ['--title -createdAt', { title: '-createdAt' }],
  ['--is-gift --title true', { isGift: true, title: 'true' }],
  ['--no-is-gift', { isGift: false }],
  ['--isGift false', { isGift: false }],
  ['--size 3 --note null --title null', { size: 3, note: null, title: 'null' }],
  ['--ref 12', { ref: 12 }],
  ['--ref 012', { ref: '012' }],
  ['--count 9007199254740993', { count: '9007199254740993' }],
  ['--tags a,b', { tags: ['a,b'] }],
  ['--tags [draft] --tags ["b","c"]', { tags: ['[draft]', 'b', 'c'] }],
  ['--ids 1,2 --ids -3 --tags []', { ids: [1, 2, -3], tags: [] }],
  ['--lines {"a":1} --lines {"a":2}', { lines: [{ a: 1 }, { a: 2 }] }],
  ['--ship-to.next.floor 2 --ship-to {"zip":"01"}', { ship_to: { zip: '01', next: { floor: 2 } } }],
  ['--labels.year 2020', { labels: { year: '2020' } }],
  ['--anything 5', { anything: 5 }],
  ['--anything 1.10', { anything: '1.10' }],
  ['--anything "5"', { anything: '5' }],
  ['--anything a --anything 2', { anything: ['a', 2] }],
  ['--input hello --source web -- --timeout 0', { input: 'hello', source: 'web', timeout: 0 }],
])('%s', async (line, inputs) => {
  expect((await after(line)).inputs).toEqual(inputs);
});

test.each([
  ['--titel a', 'orders.create has no input --titel. Did you mean --title?'],
  ['--ship_to.zpi 1', 'Did you mean --ship_to.zip?'],
  ['--count 1.5', '--count: "1.5" is not a whole number.'],
  ['--price 0x10', 'is not a number'],
  ['--price 1e999', 'is not a number'],
  ['--price=', 'is not a number'],
  ['--size lrage', 'is not one of small, large, 3. Did you mean large?'],
  ['--is-gift maybe', 'takes true, false or nothing'],
  ['--title --count 1', '--title needs a value'],
  ['--title a --title b', 'was given twice'],
  ['--title two words', 'Expected a flag such as --name, but got "words".'],
  ['--ship-to {zip:1}', 'not valid JSON'],
  ['--lines {"id":9007199254740993}', 'would lose digits'],
  ['--photos gone.png', '--photos: there is no file gone.png.'],
  ['--timeout 5', '--timeout is both a flag of x-scan and an input of orders.create.'],
  ['--timeout soon', 'To give --timeout to orders.create as an input, put it after --.'],
  ['--prefix a', "Put x-scan's --prefix before the ID"],
  ['--yes=false', '--yes takes no value'],
])('%s is wrong usage', async (line, message) => {
  await expect(after(line)).rejects.toMatchObject({ exitCode: 2, message: expect.stringContaining(message) });
});

test("x-scan's own flags work on both sides of the ID", async () => {
  const args = '--timeout 5 --tags ours orders.create --tags its -H X-A:b --yes --raw --skip-source';
  expect(await read(args.split(' '))).toMatchObject({
    inputs: { tags: ['its'] },
    settings: { timeout: 5, tags: ['ours'], headers: { 'x-a': 'b' }, skipSource: true },
    yes: true,
    raw: true,
  });
  expect(() => parseArguments(['call'], {})).toThrow('Name the module to call');
});

test('an input named yes approves nothing', async () => {
  const inputSchema = { type: 'object', properties: { yes: { type: 'boolean' } } };
  const module = defineModule({ id: 'vote', description: 'Vote', inputSchema, execute: () => ({}) });
  expect(await after('--yes', { module })).toMatchObject({ inputs: { yes: true }, yes: undefined });
  expect(await after('-y', { module })).toMatchObject({ inputs: {}, yes: true });
});

test('a file is read from its path', async () => {
  const [photo] = (await after(`--photos @${join('..', '..', 'package.json')}`)).inputs.photos;
  expect(photo).toMatchObject({ filename: 'package.json', contentType: 'application/json' });
  expect(JSON.parse(Buffer.from(photo.base64, 'base64').toString()).name).toBe('x-scan');
});

test('an open schema takes any flag, with a warning, and no key reaches a prototype', async () => {
  const module = { ...order, inputSchema: { type: 'object', additionalProperties: true } };
  const { inputs, warnings } = await after('--page 2 --all --__proto__.admin true', { module });
  expect(JSON.stringify(inputs)).toBe('{"page":2,"all":true,"__proto__":{"admin":true}}');
  expect(warnings).toHaveLength(3);
  expect({}.admin).toBeUndefined();
});

test('flags override stdin, field by field', async () => {
  const stdin = Buffer.from(
    '\ufeff{"title": "é", "tags": ["a"],\r\n"ship_to": {"zip": "1", "floor": 1}}',
    'utf16le',
  );
  expect((await after('--input - --ship_to.floor 2 --tags b', { stdin })).inputs).toEqual({
    title: 'é',
    tags: ['b'],
    ship_to: { zip: '1', floor: 2 },
  });
});

test.each([
  ['', 'stdin: It is empty.'],
  ['[1]', 'Inputs are a JSON object'],
  ['{\ntitle: a}', 'stdin:2: This is not valid JSON'],
  ['{"id": 9007199254740993}', 'would lose digits'],
])('stdin of %j is refused', async (stdin, message) => {
  await expect(after('--input -', { stdin })).rejects.toThrow(message);
});

test('help is made from the schema and the examples', () => {
  const help = renderHelp(order).replace(/ +/g, ' ');
  for (const line of [
    '--title <text> What it is called (required)',
    '--count <integer> (at least 1; default: 1)',
    '--isGift, --no-isGift',
    '--size <small|large|3>',
    '--photos <file> (repeatable)',
    '--ship_to.zip <text>',
    '--timeout <integer> (put it after --)',
    `x-scan call orders.create --title 'Ann'\\''s mug' --isGift`,
  ]) {
    expect(help).toContain(line);
  }
});

test("an example's command gives the example's inputs", async () => {
  const word = fc.oneof(
    fc.string(),
    fc.constantFrom('null', 'true', '5', '-h', '--app', '[1]', '"a"', ' 5', '{}'),
  );
  const inputs = fc.record(
    {
      title: word,
      note: fc.option(word),
      ref: fc.oneof(word, fc.integer()),
      anything: fc.oneof(word, fc.integer()),
      tags: fc.array(word),
      isGift: fc.boolean(),
      timeout: fc.nat(),
      input: word,
    },
    { requiredKeys: [], noNullPrototype: true },
  );
  const unquoted = (line) =>
    line.match(/(?:'[^']*'|\\'|[^\s'\\])+/g).map((each) => each.replace(/'([^']*)'|\\(')/g, '$1$2'));
  await fc.assert(
    fc.asyncProperty(inputs, async (given) => {
      expect((await read(unquoted(exampleLine(order, given)).slice(2))).inputs).toEqual(given);
    }),
    { seed: 6, numRuns: 150 },
  );
});
