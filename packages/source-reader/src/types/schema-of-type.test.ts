import ts from 'typescript';
import { schemaOfType } from './schema-of-type';
import { memoryProgram } from './testing/memory-program';

const [string, number] = [{ type: 'string' }, { type: 'number' }];
const object = (properties, ...required) => ({
  type: 'object',
  properties,
  ...(required.length && { required }),
});
const tree = object({ children: { type: 'array', items: { $ref: '#/$defs/Tree' } } });

const DECLARED = `
  enum Role { Admin = 'admin', User = 'user' }
  interface User { name: string; age?: number }
  interface Page<T> { items: T[] }
  interface Tree { children?: Tree[] }
  interface Endless<T> { a: Endless<T[]>; b: Endless<[T]>; c: Endless<{ t: T }> }
  class Dto {
    /** How many.
     * @example 5
     * @minimum 1 */
    size = 20;
    @IsOptional() note: string;
    @Exclude() hash: string;
    private secret: string;
    get double() { return 2 }
    save() {}
  }`;

const CASES: [string, object][] = [
  ['boolean', { type: 'boolean' }],
  ['string | null | undefined', { type: ['string', 'null'] }],
  [
    `'a' | 'b' | 1`,
    {
      anyOf: [
        { ...string, enum: ['a', 'b'] },
        { ...number, enum: [1] },
      ],
    },
  ],
  ['Role', { ...string, enum: ['admin', 'user'] }],
  ['Date', { ...string, format: 'date-time' }],
  [`string & { brand: 'Id' }`, string],
  ['[string, number?]', { type: 'array', prefixItems: [string, number], minItems: 1, maxItems: 2 }],
  ['[string, ...number[]]', { type: 'array', prefixItems: [string], minItems: 1, items: number }],
  ['Record<string, number>', { type: 'object', additionalProperties: number }],
  ['Partial<User>', object({ name: string, age: number })],
  [`Omit<User, 'age'> & { id: number }`, object({ name: string, id: number }, 'name', 'id')],
  ['Page<string>', object({ items: { type: 'array', items: string } }, 'items')],
  ['Tree', { ...tree, $defs: { Tree: tree } }],
  ['{ hidden: 1; toJSON(): number }', number],
  ['NotInstalled', {}],
  [
    'Dto',
    object({
      size: { ...number, description: 'How many.', examples: [5], minimum: 1, default: 20 },
      note: string,
    }),
  ],
];

const written = [...CASES.map(([type]) => type), 'Endless<string>'];
const { checker, file } = memoryProgram({
  'types.ts': DECLARED + written.map((type, index) => `type T${index} = ${type};`).join('\n'),
});
const aliases = file('types.ts').statements.filter(ts.isTypeAliasDeclaration);
const schemaOf = (type) =>
  schemaOfType(checker.getTypeFromTypeNode(aliases[written.indexOf(type)].type), checker);

test.each(CASES)('converts %s', (type, schema) => {
  expect(schemaOf(type)).toEqual(schema);
});

test('cuts a type that never ends, and keeps its top', () => {
  const schema = schemaOf('Endless<string>');
  expect(schema.required).toEqual(['a', 'b', 'c']);
  expect(JSON.stringify(schema).length).toBeLessThan(20_000);
});
