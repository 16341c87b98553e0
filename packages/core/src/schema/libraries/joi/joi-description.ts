/** The part of what Joi's `describe()` gives that is read here. */
export interface JoiDescription {
  type: string;
  flags?: JoiFlags;
  preferences?: JoiPreferences;
  rules?: JoiRule[];
  allow?: unknown[];
  examples?: unknown[];
  metas?: unknown[];
  keys?: Record<string, JoiDescription>;
  patterns?: { regex?: string; rule: JoiDescription }[];
  renames?: { to: unknown }[];
  items?: JoiDescription[];
  ordered?: JoiDescription[];
  matches?: (JoiCondition & { schema?: JoiDescription })[];
  whens?: JoiCondition[];
  shared?: JoiDescription[];
  link?: { ref?: { path: string[]; type?: string; ancestor?: unknown } };
}

interface JoiFlags {
  id?: string;
  presence?: string;
  only?: boolean;
  unknown?: boolean;
  default?: unknown;
  failover?: unknown;
  description?: string;
  empty?: JoiDescription;
  format?: unknown;
  match?: string;
  result?: string;
}

export interface JoiPreferences {
  presence?: string;
  allowUnknown?: boolean;
  stripUnknown?: boolean | { objects?: boolean };
}

export interface JoiRule {
  name: string;
  warn?: boolean;
  args?: {
    limit?: unknown;
    encoding?: string;
    base?: unknown;
    sign?: string;
    regex?: string;
    comparator?: unknown;
    options?: { invert?: boolean; allowRelative?: boolean; relativeOnly?: boolean; prefix?: unknown };
  };
}

export interface JoiCondition {
  then?: JoiDescription;
  otherwise?: JoiDescription;
  switch?: JoiCondition[];
}
