import { compareSchemas } from './compare-schemas';

const [text, number] = [{ type: 'string' }, { type: 'number' }];

// Each row is a schema, and one that lets more through.
test.each([
  [{ type: 'integer' }, number],
  [text, { type: ['string', 'null'] }],
  [{ enum: ['a'] }, { enum: ['a', 'b'] }],
  [{ minimum: 2 }, { minimum: 1 }],
  [{ ...text, pattern: '^a' }, text],
  [{ items: { maxLength: 1 } }, { items: { maxLength: 2 } }],
  [text, { anyOf: [text, number] }],
  [{ properties: { a: text }, required: ['a'] }, { properties: { a: text } }],
  [{ additionalProperties: false }, {}],
])('%j to %j breaks as an output, and the way back as an input', (narrow, wide) => {
  const breaks = (...given) => compareSchemas(...given).map((each) => each.breaks);
  expect([breaks(narrow, wide, 'input'), breaks(wide, narrow, 'input')]).toEqual([[false], [true]]);
  expect([breaks(narrow, wide, 'output'), breaks(wide, narrow, 'output')]).toEqual([[true], [false]]);
});

test('wording and a new optional field break nothing', () => {
  expect(compareSchemas({}, { description: 'A task', properties: { a: text } }, 'input')).toEqual([
    { text: 'input: its description changed', breaks: false },
    { text: 'input a is new', breaks: false },
  ]);
});

test.each([
  [{ type: 'integer' }, { type: 'string', format: 'int64' }, false],
  [{ type: 'integer' }, { type: 'string' }, true],
  [{ type: 'string' }, { type: 'array', 'x-style': 'commaDelimited' }, false],
  [{ type: 'string' }, { type: 'array' }, true],
])('an input that goes from %j to %j breaks callers: %s', (before, after, breaks) => {
  expect(compareSchemas(before, after, 'input')).toMatchObject([{ breaks }]);
});
