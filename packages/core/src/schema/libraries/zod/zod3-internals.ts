/** The part of zod 3's `_def` that is read here. zod 3 has no public way to look into a schema. */
export interface Zod3Schema {
  _def: Zod3Def;
}

/** Each type has only some of these fields. */
export interface Zod3Def {
  typeName: string;
  description?: string;
  /** Written by zod-to-openapi up to version 7, and by zod-openapi. */
  openapi?: { metadata?: unknown };
  zodOpenApi?: { openapi?: unknown };
  coerce?: boolean;
  checks?: Zod3Check[];
  value: unknown;
  values: Record<string, unknown>;
  type: Zod3Schema;
  minLength?: { value: number } | null;
  maxLength?: { value: number } | null;
  exactLength?: { value: number } | null;
  items: Zod3Schema[];
  rest: Zod3Schema | null;
  shape: () => Record<string, Zod3Schema>;
  unknownKeys: string;
  catchall: Zod3Schema;
  keyType: Zod3Schema;
  valueType: Zod3Schema;
  options: Zod3Schema[] | Map<unknown, Zod3Schema>;
  left: Zod3Schema;
  right: Zod3Schema;
  innerType: Zod3Schema;
  defaultValue: () => unknown;
  catchValue: () => unknown;
  getter: () => Zod3Schema;
  schema: Zod3Schema;
  effect: { type: string; refinement?: Zod3Effect; transform?: Zod3Effect };
  in: Zod3Schema;
  out: Zod3Schema;
}

type Zod3Effect = (value: unknown, context: object) => unknown;

export interface Zod3Check {
  kind: string;
  value?: unknown;
  inclusive?: boolean;
  regex?: RegExp;
  version?: string;
  local?: boolean;
}
