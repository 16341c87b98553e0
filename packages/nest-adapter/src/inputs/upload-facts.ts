import type { JsonSchema } from '@x/core';
import { closureOf, type AppFunction, type RouteFacts } from '@x/scanner';
import { metadataOf } from '../app/metadata-of';
import type { Handler } from '../routes/find-handlers';
import type { Argument } from './arguments-of';
import { fieldSchema } from './field-schema';
import { Pipe } from './pipe';

// `FileInterceptor('photo')` makes a class that keeps the field's name in a closure, and in no metadata.

const FILE: JsonSchema = { type: 'string', format: 'binary' };
const MULTER_CALL = /\bmulter\)?\.(single|array|fields|any|none)\(([\w$]*)(?:,\s*([\w$]+))?/;

/** The files that a handler's file interceptors take. */
export function uploadFacts({ controller, implementation }: Handler, all: readonly Argument[]): RouteFacts[] {
  const isDemanded = all
    .flatMap(({ kind, pipes }) => (kind === 'file' ? pipes.map((pipe) => new Pipe(pipe)) : []))
    .some((pipe) => pipe.is('ParseFilePipe') && pipe.fields.fileIsRequired !== false);
  return [controller, implementation]
    .flatMap((target) => metadataOf(target, 'interceptors') ?? [])
    .flatMap((interceptor) => {
      const holder: unknown = typeof interceptor === 'function' ? interceptor.prototype : interceptor;
      const { intercept } = Object(holder) as { intercept?: AppFunction };
      return intercept ? interceptorFacts(intercept, isDemanded) : [];
    });
}

function interceptorFacts(intercept: AppFunction, isDemanded: boolean): RouteFacts[] {
  const [, method, first = '', second = ''] = MULTER_CALL.exec(String(intercept)) ?? [];
  if (!method) return [];
  const form = { source: 'validator', bodyType: 'multipart/form-data' } as const;
  if (method === 'none') return [form];
  if (method === 'any') return [{ ...form, inputs: { body: fieldSchema('files', files(), isDemanded) } }];

  const variables = closureOf(intercept);
  const named = variables?.get(first);
  const fields = (Array.isArray(named) ? named : [{ name: named, maxCount: variables?.get(second) }]) as {
    name: unknown;
    maxCount?: number;
  }[];
  return fields.map(({ name, maxCount }) => {
    if (typeof name !== 'string') {
      return { ...form, warnings: ['The name of its file field could not be read. Give it in @ApiBody().'] };
    }
    const schema = method === 'single' || maxCount === 1 ? FILE : files(maxCount);
    // Of several fields, any one satisfies the pipe.
    return { ...form, inputs: { body: fieldSchema(name, schema, isDemanded && fields.length === 1) } };
  });
}

function files(maxItems?: number): JsonSchema {
  return { type: 'array', items: FILE, ...(maxItems && { maxItems }) };
}
