import { executorOf, moduleOf } from '../../testing/fixtures';
import { toGeminiTools } from './to-gemini-tools';

const text = { type: 'string' };
const objectOf = (properties) => ({ type: 'object', properties });
const declared = (inputSchema) =>
  toGeminiTools(executorOf([moduleOf('app.tool', { inputSchema })]))[0].functionDeclarations[0];

test('no tools give no entry, and no inputs give no parameters', () => {
  expect(toGeminiTools(executorOf([]))).toEqual([]);
  expect(declared(undefined)).toEqual({ name: 'app-tool', description: 'A module' });
});

test.each([
  [{ const: 'a' }, { type: 'STRING', enum: ['a'] }],
  [{ enum: ['a', null] }, { type: 'STRING', enum: ['a'], nullable: true }],
  [
    { type: 'integer', enum: [1, 2] },
    { type: 'INTEGER', description: 'One of: 1, 2.' },
  ],
  [
    { type: 'integer', exclusiveMinimum: 0 },
    { type: 'INTEGER', minimum: 1, description: 'More than 0.' },
  ],
  [
    { type: 'number', exclusiveMaximum: 1 },
    { type: 'NUMBER', maximum: 1, description: 'Less than 1.' },
  ],
  [
    { ...text, format: 'email', minLength: 3 },
    { type: 'STRING', minLength: '3', description: 'Format: email.' },
  ],
  [
    { type: 'array', items: text, uniqueItems: true },
    { type: 'ARRAY', items: { type: 'STRING' } },
  ],
  [
    { anyOf: [{ ...objectOf({ const: text }), additionalProperties: false }, { type: 'null' }] },
    { type: 'OBJECT', nullable: true, properties: { const: { type: 'STRING' } } },
  ],
  [
    { type: ['string', 'number'], description: 'ID' },
    {
      anyOf: [
        { type: 'STRING', description: 'ID' },
        { type: 'NUMBER', description: 'ID' },
      ],
    },
  ],
])('%j is put in the subset', (value, translated) => {
  expect(declared(objectOf({ value })).parameters).toEqual({
    type: 'OBJECT',
    properties: { value: translated },
  });
});

test.each([
  ['any value', objectOf({ value: {} })],
  ['an open object', objectOf({ value: objectOf({}) })],
  ['a map', objectOf({ value: { ...objectOf({}), additionalProperties: text } })],
  ['a key that is no identifier', objectOf({ 'page-size': text })],
])('%s stays JSON Schema, so that its arguments need no translating', (_what, schema) => {
  expect(declared(schema)).toEqual({
    name: 'app-tool',
    description: 'A module',
    parametersJsonSchema: schema,
  });
});
