import type { JsonSchema } from '@x/core';
import { toPlain } from '../evaluation/members';
import { itemsOf, ObjectValue, type Opaque } from '../evaluation/values';
import {
  ANYTHING,
  arrayShape,
  enumKeywords,
  mergeShapes,
  objectShape,
  recordShape,
  selectFields,
  unionShape,
  withKeywords,
  type ReadShape,
  type Shape,
} from './shape';

/** A schema that a function of TypeBox makes. Its options are keywords of JSON Schema. */
export function makeTypeBoxShape(call: Opaque, read: ReadShape): Shape {
  const { name, args } = call;
  const options = args
    .slice(/^(Object|Enum)$/.test(name) ? 1 : 0)
    .find((each) => each instanceof ObjectValue);
  return withKeywords(withoutOptions(call, read), Object(toPlain(options)) as JsonSchema);
}

function withoutOptions({ name, args: [first, second] }: Opaque, read: ReadShape): Shape {
  if (/^(String|Number|Integer|Boolean|Null)$/.test(name))
    return { keywords: { type: name.toLowerCase() } as JsonSchema };
  if (/^(Pick|Omit)$/.test(name)) return selectFields(read(first), name.toLowerCase(), second);
  if (/^(Partial|Required)$/.test(name)) return selectFields(read(first), name.toLowerCase(), undefined);
  switch (name) {
    case 'Object':
      return objectShape(first, read);
    case 'Array':
      return arrayShape(read(first));
    case 'Record':
      return recordShape(read(second));
    case 'Optional':
      return { ...read(first), isOptional: true };
    case 'Readonly':
      return read(first);
    case 'Literal':
      return { keywords: enumKeywords([first]) };
    case 'Enum':
      return { keywords: enumKeywords(first) };
    case 'Union':
      return unionShape(itemsOf(first).map(read));
    case 'Intersect':
    case 'Composite':
      return itemsOf(first)
        .map(read)
        .reduce(mergeShapes, { keywords: { type: 'object' } });
    default:
      return { ...ANYTHING, isOptional: false };
  }
}
