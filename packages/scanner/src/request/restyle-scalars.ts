import type { JsonSchema } from '@x/core';
import { readStyle } from '@x/core/internal';
import { branchesOf } from '../inputs/admitted-types';
import { isContainer } from './spellings';

interface Destination {
  definitions: Record<string, JsonSchema>;
  isJson: boolean;
}

/** Rewrites each `false` and each long ID that the app would misread as it was given, at any depth. */
export function restyleScalars(value: unknown, schemas: readonly JsonSchema[], to: Destination): unknown {
  return restyle(value, expand(schemas, to), to);
}

function expand(schemas: readonly JsonSchema[], { definitions }: Destination): JsonSchema[] {
  return schemas.flatMap((schema) => branchesOf(schema, definitions));
}

function restyle(value: unknown, branches: readonly JsonSchema[], to: Destination): unknown {
  if (!branches.length) return value;
  if (Array.isArray(value)) {
    const items = expand(
      branches.flatMap(({ items }) => (items ? [items] : [])),
      to,
    );
    return value.map((item) => restyle(item, items, to));
  }
  if (isContainer(value)) {
    const members = Object.entries(value).map(([key, member]) => {
      const declared = branches
        .map(({ properties = {}, additionalProperties: others }) =>
          Object.hasOwn(properties, key) ? properties[key] : others,
        )
        .filter(isContainer);
      return [key, restyleScalars(member, declared, to)];
    });
    return Object.fromEntries(members);
  }
  const styles = branches.map(readStyle);
  if (styles.includes('truthy') && (value === false || value === 'false')) {
    // Left out, it would take the default, which may be true.
    return to.isJson && !branches.some(({ type }) => type?.includes('string')) ? false : '';
  }
  const isUnquoted = to.isJson && styles.includes('unquoted') && typeof value === 'string';
  return isUnquoted && /^-?\d{1,20}$/.test(value) ? BigInt(value) : value;
}
