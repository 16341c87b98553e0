import Joi from 'joi';
import * as yup from 'yup';
import { z } from 'zod';
import { defineModule } from '../module/define-module';
import { Registry } from '../module/registry';
import { Executor } from './executor';

function call(inputSchema, inputs) {
  const module = defineModule({ id: 'echo', description: 'Echo', inputSchema, execute: (given) => given });
  return new Executor(new Registry([module])).call('echo', inputs);
}

test.each([
  ['a number', z.coerce.number()],
  ['a choice', z.enum(['a'])],
  ['an address', z.email()],
  ['a text with a length', z.string().min(1)],
  ['a text with a pattern', z.string().regex(/^\d+$/)],
  ['a list', z.array(z.string())],
])('"" for %s that is optional is left out, at any depth', async (_name, field) => {
  const schema = z.object({ a: field.optional(), rows: z.array(z.object({ a: field.optional() })) });
  expect(await call(schema, { a: '', rows: [{ a: '' }] })).toEqual({ rows: [{}] });
});

test.each([
  ['any text', z.object({ a: z.string().optional() })],
  ['a union', z.object({ a: z.email().or(z.literal('')).optional() })],
  ["Joi's allow", Joi.object({ a: Joi.string().email().allow('') })],
  ["yup's email", yup.object({ a: yup.string().email() })],
])('"" is kept for %s', async (_name, schema) => {
  expect(await call(schema, { a: '' })).toEqual({ a: '' });
});

test('an integer that may have been rounded is refused, and a float is not', async () => {
  const schema = z.looseObject({ id: z.coerce.bigint().optional(), mass: z.number().optional() });
  await expect(call(schema, { id: 2 ** 60 })).rejects.toThrow('may have lost digits');
  await expect(call(z.object({ userId: z.number() }), { userId: 2 ** 60 })).rejects.toThrow('lost digits');
  await expect(call(schema, { more: [{ id: 2 ** 60 }] })).rejects.toThrow('may have lost digits');
  expect(await call(schema, { id: 7, mass: 2 ** 60, more: 6e23 })).toEqual({
    id: 7n,
    mass: 2 ** 60,
    more: 6e23,
  });
});
