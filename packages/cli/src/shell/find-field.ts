import type { SchemaView } from './schema-view';

/** The place in the inputs that a flag stands for. */
export interface Field {
  path: readonly string[];
  view: SchemaView;
}

const squeezed = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** The field that a flag names. Dots lead into objects, and `user-id` also finds `userId` or `user_id`. */
export function findField(flag: string, parent: SchemaView): Field | undefined {
  const whole = nameIn(parent, flag);
  if (whole !== undefined) return { path: [whole], view: parent.property(whole) };

  for (const { index } of flag.matchAll(/\./g)) {
    const name = nameIn(parent, flag.slice(0, index));
    if (name === undefined) continue;
    const [view, rest] = [parent.property(name), flag.slice(index + 1)];
    const inner = findField(rest, view) ?? (takesAnyName(view) ? unnamedField(rest, view) : undefined);
    if (inner) return { path: [name, ...inner.path], view: inner.view };
  }
  return undefined;
}

/** A field that the schema leaves room for, but does not name. */
export function unnamedField(flag: string, parent: SchemaView): Field {
  const path = flag.split('.');
  return { path, view: path.reduce((view, name) => view.property(name), parent) };
}

/** The fields that help shows: those of the top level, with nested objects spelled out. */
export function listFields(parent: SchemaView, depth = 3): (Field & { isRequired: boolean })[] {
  return parent.names.flatMap((name) => {
    const view = parent.property(name);
    const isRequired = parent.requires(name);
    const inner = depth > 1 && !view.isFile ? listFields(view, depth - 1) : [];
    return [
      { path: [name], view, isRequired },
      ...inner.map((each) => ({
        ...each,
        path: [name, ...each.path],
        isRequired: isRequired && each.isRequired,
      })),
    ];
  });
}

function takesAnyName({ types, names, isOpen }: SchemaView): boolean {
  return isOpen || (!names.length && (!types.length || types.includes('object')));
}

function nameIn({ names }: SchemaView, typed: string): string | undefined {
  if (names.includes(typed)) return typed;
  const [name, another] = names.filter((each) => squeezed(each) === squeezed(typed));
  return another === undefined ? name : undefined;
}
