import { join } from 'node:path';
import Ajv from 'ajv';
import Joi from 'joi';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import { LiveReader } from '../live/live-reader';
import { parsePath } from '../paths/parse-path';

export const SPELLING = {
  parameters: ['req', 'res'],
  parts: {
    'req.params': 'path',
    'req.query': 'query',
    'req.body': 'body',
    'req.json()': 'body',
    'req.search()': 'query',
  },
  raw: { 'req.url': ['query'] },
};
const ROUTE = { method: 'POST', template: parsePath('/tasks/:id', 'classic') };

export const Task = z.object({ title: z.string(), done: z.boolean().optional() });
const Page = z.object({ page: z.coerce.number().optional() });
const Id = z.object({ id: z.string() });
const OLDER = join(__dirname, '../../../../tools/versions/older-validators');
const OldJoi = require(require.resolve('@hapi/joi', { paths: [OLDER] }));
export const GIVEN = { z, Joi, OldJoi, yup, v, Ajv, Task, Page, Id, unreadable: Math.max };

/** Makes a function from text, so that jest's own compiler leaves it as it is. */
export const make = (source, given = {}) => {
  const variables = { ...GIVEN, ...given };
  return new Function(
    ...Object.keys(variables),
    source.includes('return make') ? source.replace('return make', 'return') : `return ${source}`,
  )(...Object.values(variables));
};
export const read = (...functions) => new LiveReader(SPELLING).read(functions, ROUTE);

/** Such as `body: title! done …`, where `!` is required and `…` is open. */
export const summary = (facts) =>
  facts
    .filter(({ source }) => source === 'validator')
    .flatMap(({ inputs = {} }) => Object.entries(inputs))
    .map(([location, { properties = {}, required = [], additionalProperties }]) =>
      [
        `${location}:`,
        ...Object.keys(properties).map((name) => name + (required.includes(name) ? '!' : '')),
        ...(additionalProperties ? ['…'] : []),
      ].join(' '),
    )
    .sort()
    .join('; ');
export const absent = (facts) => Object.keys(facts.find(({ source }) => source === 'handler')?.inputs ?? {});

export const BODY = 'body: title! done';
export const BOTH = 'body: title! done; query: page';
