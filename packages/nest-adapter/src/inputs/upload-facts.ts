import type { JsonSchema } from '@x/core';
import type { AppFunction, RouteFacts } from '@x/scanner';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { fieldSchema } from '../schemas/field-schema';
import type { Argument } from './arguments-of';
import { fileFieldsOf, type FileField } from './private-file-fields';

const FILE: JsonSchema = { type: 'string', format: 'binary' };
const FORM = { source: 'validator', bodyType: 'multipart/form-data' } as const;
const NO_NAME = 'The name of its file field could not be read. Give it in @ApiBody().';

/** The files that a handler's file interceptors take. */
export function uploadFacts({ controller, implementation }: Handler, all: readonly Argument[]): RouteFacts[] {
  const uploads = [controller, implementation]
    .flatMap((target) => metadataOf(target, 'interceptors') ?? [])
    .map((interceptor) => {
      const holder: unknown = typeof interceptor === 'function' ? interceptor.prototype : interceptor;
      const { intercept } = Object(holder) as { intercept?: AppFunction };
      return intercept && fileFieldsOf(intercept);
    })
    .filter((fields) => fields !== undefined);
  if (!uploads.length) return [];

  const fields = uploads.flat();
  const isDemanded = all
    .flatMap(({ kind, pipes }) => (kind === 'file' ? pipes : []))
    .some((pipe) => pipe.is('ParseFilePipe') && pipe.fields.fileIsRequired !== false);
  // Of several fields, any one satisfies the pipe.
  return [FORM, ...fields.map((field) => fieldFacts(field, isDemanded && fields.length === 1))];
}

function fieldFacts({ name, maxCount }: FileField, required: boolean): RouteFacts {
  if (typeof name !== 'string') return { ...FORM, warnings: [NO_NAME] };
  const schema: JsonSchema = maxCount === 1 ? FILE : { type: 'array', items: FILE, maxItems: maxCount };
  return { ...FORM, inputs: { body: fieldSchema(name, schema, required) } };
}
