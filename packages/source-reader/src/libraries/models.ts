import { modelOf } from '@x/scanner/internal';
import { dig, entriesOf, toPlain } from '../evaluation/members';
import { isPlainObject, likely, Opaque, textOf, type Value } from '../evaluation/values';
import type { Shape } from '../schemas/shape';

/** What a call such as `Task.create(data)` stores in a Mongoose model, and the fields that the model has. */
export function storedBy(call: Opaque, isNew: boolean): { subject: Value; shape: Shape } | undefined {
  const made = call.origin === 'mongoose' ? call.calls().find(({ name }) => name === 'model') : undefined;
  const schema = likely(made?.args[1]);
  if (!(schema instanceof Opaque) || made === call) return undefined;
  const paths = Object.fromEntries(pathsIn(schema.calls()[0]?.args[0], 3));
  // The scanner reads these fields from a running model.
  const model = modelOf(Object.assign(() => undefined, { modelName: 'model', schema: { paths } }));
  const position = model?.dataAt.get(isNew ? 'new' : call.name);
  if (!model || position === undefined) return undefined;
  const data = call.args[position];
  const fields = Object.entries(model.fields).map(
    ([name, keywords]) => [name, { keywords, isOptional: true }] as const,
  );
  return {
    subject: (isPlainObject(data) && data.properties.has('$set') && dig(data, '$set')) || data,
    shape: { keywords: { type: 'object' }, fields: new Map(fields), isOpen: true, isOptional: true },
  };
}

function pathsIn(definition: Value, depth: number): [string, object][] {
  return entriesOf(definition).flatMap(([name, field]): [string, object][] => {
    const isDescribed = isPlainObject(field) && field.properties.has('type');
    if (isPlainObject(field) && !isDescribed && depth) {
      return pathsIn(field, depth - 1).map(([inner, path]) => [`${name}.${inner}`, path]);
    }
    const type = isDescribed ? dig(field, 'type') : likely(field);
    const instance = Array.isArray(type)
      ? 'Array'
      : type instanceof Opaque
        ? type.name
        : textOf(dig(type, 'name'));
    const values = isDescribed ? toPlain(dig(field, 'enum')) : undefined;
    return [
      [name, { instance, enumValues: Array.isArray(values) && !values.includes(undefined) ? values : [] }],
    ];
  });
}
