/** The part of `_zod`, zod 4's interface for other libraries, that is read here. */
export interface Zod4Schema {
  _zod: {
    def: Zod4Def;
    version: { minor: number };
    optin?: string;
    values?: Set<unknown>;
    pattern?: RegExp;
  };
  meta?: () => unknown;
}

/** Each type has only some of these fields. A format, such as `z.email()`, is its own first check. */
export interface Zod4Def extends Zod4Check {
  type: string;
  checks?: { _zod: { def: Zod4Check } }[];
  shape: Record<string, Zod4Schema>;
  catchall?: Zod4Schema;
  element: Zod4Schema;
  items: Zod4Schema[];
  rest?: Zod4Schema | null;
  keyType: Zod4Schema;
  valueType: Zod4Schema;
  partial?: boolean;
  mode?: string;
  options: Zod4Schema[];
  left: Zod4Schema;
  right: Zod4Schema;
  innerType: Zod4Schema;
  in: Zod4Schema;
  out: Zod4Schema;
  fn?: (value: unknown) => unknown;
  coerce?: boolean;
  transform?: (value: unknown, context: object) => unknown;
  getter: () => Zod4Schema;
  defaultValue: unknown;
  catchValue: () => unknown;
}

export interface Zod4Check {
  check?: string;
  value?: unknown;
  inclusive?: boolean;
  minimum?: number;
  maximum?: number;
  length?: number;
  format?: string;
  pattern?: RegExp;
  prefix?: string;
  suffix?: string;
  includes?: string;
  local?: boolean;
  precision?: number | null;
  mime?: string[];
}
