import { DATE, NUMBER, STRING, testFields } from '../testing/field-cases';
import { judgeBy } from '../testing/judge';
import { arktype } from '../testing/libraries';
import { toJsonSchema } from '../to-json-schema';

const { type, scope } = arktype;

// prettier-ignore
testFields(type, [
  [() => 'string.email', 'required', { ...STRING, format: 'email' }],
  [() => '1 <= number.integer <= 5 = 2', 'optional', { type: 'integer', minimum: 1, maximum: 5, default: 2 }],
  [() => 'Date?', 'optional', DATE],
  [() => "'a' | 'b'", 'required', { ...STRING, enum: ['a', 'b'] }],
  [() => type('number').narrow(Boolean).describe('Count'), 'required', { ...NUMBER, description: 'Count' }],
  [() => type('string').pipe(Number), 'required', STRING],
]);

test('recursion becomes a reference', () => {
  const accepts = judgeBy(toJsonSchema(scope({ node: { 'next?': 'node' } }).export().node));
  expect([accepts({ next: { next: {} } }), accepts({ next: { next: 1 } })]).toEqual([true, false]);
});
