/** The part of a yup schema that is read here. Its `describe()` hides conditions and runs defaults. */
export interface YupSchema {
  type: string;
  spec: {
    optional?: boolean;
    nullable?: boolean;
    strict?: boolean;
    strip?: boolean;
    noUnknown?: boolean;
    default?: unknown;
    meta?: unknown;
    types?: YupSchema[];
  };
  tests: { OPTIONS: YupTest }[];
  conditions?: unknown[];
  _whitelist: Set<unknown>;
  fields?: Record<string, YupSchema>;
  innerType?: YupSchema;
  builder: () => YupSchema;
  validate: (value: unknown, options: object) => Promise<unknown>;
}

export interface YupTest {
  name?: string;
  params?: { min?: unknown; max?: unknown; more?: unknown; less?: unknown; length?: unknown; regex?: RegExp };
  test: (value: unknown) => unknown;
}
