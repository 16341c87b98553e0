// multer's middleware shows nothing of the fields it takes. They are in the closure of its `setup` function.
import type { JsonSchema } from '@x/core';
import { closureOf, peek, type AppFunction, type RouteFacts } from '@x/scanner';

interface FileField {
  name: string;
  maxCount?: number;
}

const FILE: JsonSchema = { type: 'string', format: 'binary' };
const UNNAMED = 'It takes files under names that are not known. State them with tool().';

export function multerFacts(middleware: object): RouteFacts | undefined {
  if (peek(middleware, 'name') !== 'multerMiddleware') return undefined;
  const setup = closureOf(middleware as AppFunction)?.get('setup');
  const variables = typeof setup === 'function' ? closureOf(setup as AppFunction) : undefined;
  const fields = variables?.get('fields') as FileField[] | undefined;
  const isArray = variables?.get('fileStrategy') === 'ARRAY';
  const files = (fields ?? []).map(({ name, maxCount }): [string, JsonSchema] => [
    name,
    maxCount === 1 && !isArray
      ? FILE
      : { type: 'array', items: FILE, ...(maxCount && { maxItems: maxCount }) },
  ]);
  return {
    source: 'validator',
    bodyType: 'multipart/form-data',
    inputs: { body: { type: 'object', properties: Object.fromEntries(files), additionalProperties: true } },
    ...(!fields && { warnings: [UNNAMED] }),
  };
}
