// Compiled by define-module.test.ts, which fails on any type error here.
import { Type } from '@sinclair/typebox';
import * as v from 'valibot';
import { z } from 'zod';
import { defineModule } from '../define-module';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

declare function typeOf<Actual>(value: Actual): { is<Expected>(): Same<Actual, Expected> };

const named = { id: 'typed', description: 'Typed' };

defineModule({
  ...named,
  inputSchema: z.object({
    page: z.number().default(1),
    note: z.string().optional(),
    due: z.string().transform((text) => new Date(text)),
  }),
  execute: (inputs, context) => [
    typeOf(inputs.page).is<number>() satisfies true,
    typeOf(inputs.note).is<string | undefined>() satisfies true,
    typeOf(inputs.due).is<Date>() satisfies true,
    typeOf(context.traceId).is<string>() satisfies true,
    // @ts-expect-error The schema has no such input.
    inputs.missing,
  ],
});

defineModule({
  ...named,
  inputSchema: v.object({ name: v.string() }),
  execute: ({ name }) => typeOf(name).is<string>() satisfies true,
});

defineModule({
  ...named,
  inputSchema: Type.Object({ done: Type.Boolean() }),
  execute: ({ done }) => typeOf(done).is<boolean>() satisfies true,
});

defineModule({
  ...named,
  inputSchema: { type: 'object', properties: { a: { type: 'number' } } },
  execute: (inputs) => typeOf(inputs).is<Record<string, unknown>>() satisfies true,
});
