/** One thing that is wrong with a value. `path` is a JSON Pointer, empty for the value itself. */
export interface ValidationIssue {
  path: string;
  keyword: string;
  message: string;
}

export type Validation = { value: unknown; issues?: undefined } | { issues: ValidationIssue[] };

export type Validator = (value: unknown) => Promise<Validation>;

export function issueAt(keys: readonly PropertyKey[], keyword: unknown, message: string): ValidationIssue {
  return {
    path: keys.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join(''),
    keyword: typeof keyword === 'string' ? keyword : 'invalid',
    message,
  };
}
