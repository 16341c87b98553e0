import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { z } from 'zod';
import { audited } from '../telemetry/testing/audited';
import { moduleOf } from '../testing/fixtures';
import { createLogger, ModuleError } from '..';

const HIDDEN = '***REDACTED***';
const VALUE = 'tulip/4 & "rose"';
const marked = { type: 'string', 'x-sensitive': true };
const holder = { type: 'object', properties: { word: marked } };

/** Makes one call with every kind of record on, and gives all that they hold as text. */
async function recorded(definition, inputs, { context, ...options } = {}) {
  const everything = { logInputs: true, logOutputs: true, traceExporter: 'in_memory', ...options };
  const { executor, file, call, records } = audited([moduleOf('tool', definition)], everything);
  const result = await call('tool', inputs, context);
  const logs = Object.values(executor.logger).map(({ mock }) => mock.calls);
  const text = readFileSync(file, 'utf8') + inspect([logs, executor.spans], { depth: null });
  return { result, text, record: records()[0], executor };
}

test.each([
  ['a property', holder, { word: VALUE }],
  ['a reference', { $ref: '#/$defs/holder' }, { word: VALUE }],
  ['a mark beside a reference', { $ref: '#/$defs/plain', 'x-sensitive': true }, VALUE],
  ['a recursive reference', { $ref: '#/$defs/tree' }, { next: { next: { word: VALUE } } }],
  ['allOf', { allOf: [{ type: 'object' }, holder] }, { word: VALUE }],
  ['allOf over one text', { allOf: [{ minLength: 1 }, marked] }, VALUE],
  ['anyOf', { anyOf: [{ type: 'null' }, marked] }, VALUE],
  ['anyOf beside a wider branch', { anyOf: [{ type: 'string' }, marked] }, VALUE],
  ['oneOf', { oneOf: [{ type: 'number' }, { $ref: '#/$defs/holder' }] }, { word: VALUE }],
  ['then', { if: { required: ['word'] }, then: holder }, { word: VALUE }],
  ['items', { type: 'array', items: holder }, [{ word: VALUE }]],
  ['a tuple', { type: 'array', prefixItems: [{ type: 'number' }, marked] }, [1, VALUE]],
  ['additionalProperties', { type: 'object', additionalProperties: marked }, { any: VALUE }],
  ['patternProperties', { type: 'object', patternProperties: { '^w': marked } }, { word: VALUE }],
  ['a whole object', { type: 'object', 'x-sensitive': true }, { deep: [VALUE] }],
  ['the password format', { type: 'string', format: 'password' }, VALUE],
])('a value that is marked through %s is in the result and in no record', async (_, field, value) => {
  const tree = { type: 'object', properties: { word: marked, next: { $ref: '#/$defs/tree' } } };
  const $defs = { holder, tree, plain: { type: 'string' } };
  const inputs = { field: value, open: 'daisy' };
  const inputSchema = { type: 'object', properties: { field, open: { type: 'string' } }, $defs };
  const { result, text, record } = await recorded({ inputSchema }, inputs);
  expect(result).toEqual(inputs);
  expect(record.inputs.open).toBe('daisy');
  expect(text).not.toContain('tulip');
});

test('zod marks inputs and outputs with meta', async () => {
  const word = z.string().meta({ 'x-sensitive': true });
  const { result, text, record } = await recorded(
    {
      inputSchema: z.object({ word: word.optional(), none: word.nullable() }),
      outputSchema: z.object({ made: word }),
      execute: () => ({ made: 'orchid-9' }),
    },
    { word: VALUE, none: null },
  );
  expect(result).toEqual({ made: 'orchid-9' });
  expect(record.inputs).toEqual({ word: HIDDEN, none: null });
  expect(text).not.toMatch(/tulip|orchid/);
});

test('secrets are known by name, and their near neighbours are kept', async () => {
  const secret = [
    'password',
    'newPassword',
    'API-Key',
    'access_token',
    '_secret_x',
    'Authorization',
    'pin',
    'iban',
  ];
  const open = ['author', 'shipping', 'tokenizer', 'passenger', 'key'];
  const fields = (keys, value) => Object.fromEntries(keys.map((key) => [key, value]));
  const inputs = { list: [{ ...fields(secret, VALUE), ...fields(open, 'daisy') }] };
  const { record } = await recorded({}, inputs, { redactKeys: ['IBAN'] });
  expect(record.inputs).toEqual({ list: [{ ...fields(secret, HIDDEN), ...fields(open, 'daisy') }] });
});

test.each([
  ['JSON', '{"password":"tulip-4"}'],
  ['a query', '/login?token=tulip-4&page=2'],
  ['a URL', 'postgres://app:tulip-4@db/main'],
  ['a header', 'Bearer tulip-0123456789abcdef'],
  ['a token', 'eyJtulip.eyJtulip.tulip'],
])('a secret is found inside %s', async (_, note) => {
  const { text, record } = await recorded({}, { note });
  expect(record.inputs.note).toContain(HIDDEN);
  expect(text).not.toContain('tulip');
});

test('an error that echoes secrets reaches its caller whole, and no record', async () => {
  const message = `No: ${VALUE} ${encodeURIComponent(VALUE)} orchid-9 violet-77 poppy-12 lupin-55`;
  const cause = Object.assign(new Error(message), { sent: { message } });
  const execute = () => Promise.reject(new ModuleError('BAD_WORD', message, { cause }));
  const headers = { authorization: 'Bearer orchid-9', cookie: 'lang=en; sid=violet-77' };
  const { result, text, executor } = await recorded(
    { inputSchema: holder, execute },
    { word: VALUE },
    { context: { request: { headers } }, redactValues: ['poppy-12'], headers: { 'X-API-Key': 'lupin-55' } },
  );
  expect(result.message).toBe(message);
  expect(executor.spans[0].message).toBe(`No: ${Array(6).fill(HIDDEN).join(' ')}`);
  expect(executor.logger.error).toHaveBeenCalledTimes(1);
  expect(text).not.toMatch(/tulip|orchid|violet|poppy|lupin/);
});

test('a misspelled tool has no schema, so none of its values are kept', async () => {
  const { call, records } = audited([moduleOf('tool', { inputSchema: holder })]);
  await call('tol', { word: VALUE });
  expect(records()).toMatchObject([{ module: 'tol', inputs: { word: HIDDEN } }]);
});

test('huge and circular inputs give a small record', async () => {
  const inputs = { list: Array(5000).fill('x'.repeat(5000)) };
  inputs.self = inputs;
  const { record } = await recorded({}, inputs);
  expect(record.inputs.list[0]).toBe(`${'x'.repeat(3999)}…`);
  expect(JSON.stringify(record).length).toBeLessThan(40_000);
});

test('whatever stands around a secret, it is hidden and the result is unchanged', async () => {
  const check = async (around, key) => {
    const inputs = { around, inner: { [key]: [{ password: VALUE }] }, echo: `${key}${VALUE}` };
    const { result, text } = await recorded({}, inputs);
    expect(result).toEqual(inputs);
    expect(text).not.toContain('tulip');
  };
  // A call with an integer past 2^53 is refused.
  const values = fc.jsonValue().filter((value) => !/(?<![.\d])\d{16}|e\+/.test(JSON.stringify(value)));
  await fc.assert(fc.asyncProperty(values, fc.string(), check), { seed: 5, numRuns: 40 });
});

test('the logger writes JSON lines to stderr, with fields and message redacted', () => {
  const write = jest.spyOn(process.stderr, 'write').mockImplementation(() => true);
  const logger = createLogger({ logLevel: 'WARNING', logFormat: 'json', redactValues: ['poppy-12'] });
  logger.info({}, 'Too quiet');
  logger.warn({ password: VALUE, err: new Error('Bad poppy-12') }, 'Sent poppy-12');
  const lines = write.mock.calls.map(([line]) => JSON.parse(line));
  write.mockRestore();
  expect(lines).toMatchObject([
    { level: 'warn', msg: `Sent ${HIDDEN}`, password: HIDDEN, err: { message: `Bad ${HIDDEN}` } },
  ]);
});
