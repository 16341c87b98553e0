import type { JsonSchema } from '@x/core';
import type { RouteFacts } from '@x/scanner';
import { dig } from '../evaluation/members';
import { itemsOf, likely, textOf, type Value } from '../evaluation/values';
import { FILE } from '../schemas/shape';

const UNNAMED = 'It takes files under names that are not known. State them with the tool marker.';

/** The files that one of multer's methods takes. Nest's interceptors have the same arguments. */
export function uploadFacts(method: string, [first, second]: Value[], isRequired = false): RouteFacts {
  const listed =
    method === 'fields'
      ? itemsOf(first).map((each) => [dig(each, 'name'), dig(each, 'maxCount')])
      : [[first, method === 'single' ? 1 : second]];
  const files = listed.flatMap(([given, count]): [string, JsonSchema][] => {
    const [name, most] = [textOf(given), likely(count)];
    const list: JsonSchema = {
      type: 'array',
      items: FILE,
      ...(typeof most === 'number' && { maxItems: most }),
    };
    return name === undefined ? [] : [[name, most === 1 && method !== 'array' ? FILE : list]];
  });
  // Of several fields, any one will do.
  const required = isRequired && files.length === 1 ? files.map(([name]) => name) : [];
  return {
    source: 'validator',
    bodyType: 'multipart/form-data',
    inputs: {
      body: { type: 'object', properties: Object.fromEntries(files), required, additionalProperties: true },
    },
    ...(!files.length && method !== 'none' && { warnings: [UNNAMED] }),
  };
}
