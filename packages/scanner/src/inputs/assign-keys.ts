import { shorten } from '@x/core/internal';
import type { Field } from '../route-input';

const MAX_KEY_LENGTH = 64;

/**
 * Gives each field a key that every client accepts. A field keeps its own name where it can: on a clash the
 * earlier one does, and the later one is led by its place, as in `body_name`.
 */
export function assignKeys(fields: readonly Field[]): (Field & { key: string })[] {
  const keys = new Map<Field, string>();
  const taken = new Set<string>();
  const take = (field: Field, key: string): void => {
    if (keys.has(field) || taken.has(key)) return;
    keys.set(field, key);
    taken.add(key);
  };

  for (const field of fields) if (field.name === identifierOf(field)) take(field, field.name);
  for (const field of fields) take(field, identifierOf(field));
  return fields.map((field) => {
    for (let count = 1; !keys.has(field); count++) {
      take(
        field,
        shorten(`${field.in}_${identifierOf(field)}${count > 1 ? `_${count}` : ''}`, MAX_KEY_LENGTH),
      );
    }
    return { ...field, key: keys.get(field) ?? '' };
  });
}

function identifierOf({ name, in: location }: Field): string {
  if (name === null) return location;
  // Express 4 numbers its wildcards.
  if (location === 'path' && /^\d+$/.test(name)) return 'path';
  if (/^[a-zA-Z_]\w*$/.test(name) && name !== '__proto__') return shorten(name, MAX_KEY_LENGTH);
  const plain = name
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/\W+/g, '_')
    .replace(/^_+|_+$/g, '');
  return shorten(/^[a-zA-Z]/.test(plain) ? plain : `field${plain && '_'}${plain}`, MAX_KEY_LENGTH);
}
