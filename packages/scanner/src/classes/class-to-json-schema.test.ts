import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { defineModule, Executor, Registry } from '@x/core';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { classToJsonSchema } from './class-to-json-schema';

enum Level {
  Low,
  High,
}

function classWith(decorators) {
  class Dto {}
  for (const decorate of decorators) decorate(Dto.prototype, 'value');
  return Dto;
}

const custom = v.ValidateBy({ name: 'isLucky', validator: { validate: (value) => value !== 13 } });

const RULES = [
  [[v.IsInt(), v.Min(1), v.Max(9)], { type: 'integer', minimum: 1, maximum: 9 }, true],
  [[v.IsPositive()], { type: 'number', exclusiveMinimum: 0 }, true],
  [[v.IsNotEmpty(), v.IsString()], { type: 'string', minLength: 1 }, true],
  [[v.Length(2, 4)], { type: 'string', minLength: 2, maxLength: 4 }, true],
  [[v.IsEmail()], { type: 'string', format: 'email' }, true],
  [[v.IsIBAN()], { type: 'string' }, true],
  [[v.Matches(/^a/)], { type: 'string', pattern: '^a' }, true],
  [[v.Matches(/^a/i)], { type: 'string' }, true],
  [[v.Contains('.')], { type: 'string', pattern: '\\.' }, true],
  [[v.IsNumberString()], { type: 'string', pattern: '^[+-]?([0-9]*[.])?[0-9]+$' }, true],
  [[v.IsEnum(Level)], { type: 'number', enum: [0, 1] }, true],
  [[v.IsEnum(['a', 'b'])], { type: 'string', enum: ['a', 'b'] }, true],
  [[v.IsOptional(), v.IsBoolean()], { type: ['boolean', 'null'] }, false],
  [[v.IsNotIn([1])], { not: { enum: [1] } }, false],
  [
    [v.ArrayMaxSize(2), v.IsInt({ each: true })],
    { type: 'array', maxItems: 2, items: { type: 'integer' } },
    true,
  ],
  [[v.ValidateIf((_, value) => value !== undefined), v.IsString()], { type: 'string' }, false],
  [[custom], {}, false],
];

test.each(RULES)('translates rules %#', (decorators, schema, required) => {
  expect(classToJsonSchema(classWith(decorators), { whitelist: true })).toEqual({
    type: 'object',
    properties: { value: schema },
    ...(required && { required: ['value'] }),
  });
});

test('accepts whatever class-validator accepts', async () => {
  const scalar = fc.oneof(
    fc.integer({ min: -2, max: 12 }),
    fc.string({ unit: fc.constantFrom(...'aA1.'), maxLength: 5 }),
    fc.constantFrom(null, undefined, true, 1.5),
  );
  const values = fc.array(fc.oneof(scalar, fc.array(scalar, { maxLength: 3 })), { minLength: 40 });
  let accepted = 0;
  const agrees = async (rules, samples) => {
    const Dto = classWith(rules.flatMap(([decorators]) => decorators));
    const inputSchema = classToJsonSchema(Dto);
    const module = defineModule({ id: 'check', description: 'Check', inputSchema, execute: () => ({}) });
    const executor = new Executor(new Registry([module]));
    for (const body of samples.map((value) => JSON.parse(JSON.stringify({ value })))) {
      if (v.validateSync(plainToInstance(Dto, body)).length) continue;
      accepted++;
      await executor.call('check', body);
    }
  };
  await fc.assert(fc.asyncProperty(fc.subarray(RULES, { minLength: 1, maxLength: 2 }), values, agrees), {
    seed: 3,
    numRuns: 30,
  });
  expect(accepted).toBeGreaterThan(100);
});

class Address {
  @v.IsString() city: string;
}
class Person {
  @v.IsString() name: string;
  @v.IsInt() age: number = 18;
  @v.IsUUID() key: string = randomUUID();
  @v.ValidateNested({ each: true }) @Type(() => Address) homes: Address[];
}

test('reads nested classes and initial values, and stays open', () => {
  const address = { type: 'object', properties: { city: { type: 'string' } }, required: ['city'] };
  expect(classToJsonSchema(Person)).toEqual({
    type: 'object',
    properties: {
      name: { type: 'string' },
      age: { type: 'integer', default: 18 },
      key: { type: 'string', format: 'uuid' },
      homes: { type: 'array', items: { ...address, additionalProperties: true } },
    },
    required: ['name'],
    additionalProperties: true,
  });
});

test.each([
  [class extends Address {}, ['city'], ['city']],
  [PartialType(Person), ['name', 'age', 'key', 'homes'], undefined],
  [PickType(Person, ['name', 'age']), ['name', 'age'], ['name']],
  [OmitType(Person, ['name', 'key']), ['age', 'homes'], undefined],
  [IntersectionType(Address, PickType(Person, ['name'])), ['city', 'name'], ['city', 'name']],
])('reads derived class %#', (type, names, required) => {
  const schema = classToJsonSchema(type);
  expect([Object.keys(schema.properties), schema.required]).toEqual([names, required]);
});

test('refers to a recursive class', () => {
  class Tree {
    @v.IsArray() @v.ValidateNested() @Type(() => Tree) children: Tree[];
  }
  const { properties, $defs } = classToJsonSchema(Tree);
  expect(properties.children.items).toEqual({ $ref: '#/$defs/Tree' });
  expect($defs.Tree.properties).toEqual(properties);
});

test('follows class-transformer', () => {
  const subTypes = [{ name: 'address', value: Address }];
  class Dto {
    @Expose({ name: 'first_name' }) @v.IsString() firstName: string;
    @Exclude() @v.Allow() role: string;
    @Exclude({ toPlainOnly: true }) @v.IsString() password: string;
    @Transform(({ value }) => value.split(',')) @v.IsArray() ids: string[];
    @Type(() => Date) @v.Allow() since;
    @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) @v.ValidateNested() place;
  }
  expect(classToJsonSchema(Dto).properties).toEqual({
    first_name: { type: 'string' },
    password: { type: 'string' },
    ids: { type: 'string', description: 'Values separated by ",".', 'x-style': 'commaDelimited' },
    since: { type: 'string', format: 'date-time' },
    place: expect.objectContaining({ required: ['kind', 'city'] }),
  });
});

test.each([
  [{ groups: ['create'] }, ['a']],
  [{ strictGroups: true }, ['b', 'c']],
  [{ skipMissingProperties: true }, ['c']],
])('follows the options %j', (options, required) => {
  class Dto {
    @v.IsString({ groups: ['create'] }) a: string;
    @v.IsString() b: string;
    @v.IsDefined() c: string;
  }
  expect(classToJsonSchema(Dto, options).required).toEqual(required);
});

test('says nothing of a class without decorators', () => {
  expect(classToJsonSchema(class {})).toEqual({});
});
