import { closureOf, type AppFunction } from '@x/scanner';

// `FileInterceptor('photo')` makes a class that keeps the field's name in a closure, and in no metadata.

export interface FileField {
  /** It is missing where the inspector is not allowed. */
  name: unknown;
  maxCount?: number;
}

const MULTER_CALL = /\bmulter\)?\.(single|array|fields|any|none)\(([\w$]*)(?:,\s*([\w$]+))?/;

/** An interceptor for any files takes them under every name, so one is as good as another. */
const ANY_FILES = [{ name: 'files' }];

/** The file fields that an interceptor's method takes, if it is one of Nest's for forms. */
export function fileFieldsOf(intercept: AppFunction): FileField[] | undefined {
  const code = Function.prototype.toString.call(intercept);
  const [, method, first = '', second = ''] = MULTER_CALL.exec(code) ?? [];
  if (!method) return /\bprocess(Multipart|Stream)\b/.test(code) ? onFastify(intercept) : undefined;
  if (method === 'none') return [];
  if (method === 'any') return ANY_FILES;
  const variables = closureOf(intercept);
  const named = variables?.get(first);
  if (Array.isArray(named)) return named as FileField[];
  return [
    { name: named, maxCount: method === 'single' ? 1 : (variables?.get(second) as number | undefined) },
  ];
}

function onFastify(intercept: AppFunction): FileField[] | undefined {
  const variables = closureOf(intercept);
  if (variables?.has('fieldName')) return [{ name: variables.get('fieldName'), maxCount: 1 }];
  const { fields } = Object(variables?.get('spec')) as { fields?: FileField[] | 'ANY' };
  return fields === 'ANY' ? ANY_FILES : fields;
}
