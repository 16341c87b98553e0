export type Pair = [name: string, text: string];

/** One way to write a value as named texts. */
export type Spelling = (name: string, value: unknown) => Pair[];

type Naming = (name: string, key: string) => string;

const same: Naming = (name) => name;
const inBrackets: Naming = (name, key) => `${name}[${key}]`;

/** `tag=a&tag=b`, `filter[name]=x` */
export const repeated = nested(same, inBrackets);
/** `tag[]=a` */
export const appended = nested((name) => `${name}[]`, inBrackets);
/** `filter={"name":"x"}` */
export const asJson: Spelling = (name, value) => [[name, textOf(value)]];

/** The most usual first. */
export const SPELLINGS: readonly Spelling[] = [
  repeated,
  appended,
  nested(inBrackets, inBrackets),
  nested(same, (name, key) => `${name}.${key}`),
  (name, value) => (isPlainList(value) ? [[name, value.map(textOf).join(',')]] : []),
  asJson,
];

export function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !(value instanceof Date);
}

export function isPlainList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.every((item) => !isContainer(item) && !isBlank(item));
}

/** Whether a value has no text in it to write, as null and an empty list have none. */
export function isBlank(value: unknown): boolean {
  return isContainer(value) ? Object.values(value).every(isBlank) : value === undefined || value === null;
}

function nested(itemName: Naming, memberName: Naming): Spelling {
  return function spell(name, value): Pair[] {
    if (!isContainer(value)) return isBlank(value) ? [] : [[name, textOf(value)]];
    const naming = !Array.isArray(value) ? memberName : isPlainList(value) ? itemName : inBrackets;
    return Object.entries(value).flatMap(([key, member]) => spell(naming(name, key), member));
  };
}

export function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'string' ? value : isContainer(value) ? JSON.stringify(value) : String(value);
}
