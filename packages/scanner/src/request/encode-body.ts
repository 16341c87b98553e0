import type { FieldSyntaxes } from '../field-syntax';
import { bodyKindOf } from '../inputs/body-kind';
import type { InputPlan } from '../inputs/plan-inputs';
import { encodeFields } from './encode-fields';
import { encodeMultipart } from './encode-multipart';
import { fieldsOf } from './place-arguments';
import { isFileArgument, readFileArgument } from './read-file-argument';

const ANY_BYTES = 'application/octet-stream';

interface EncodedBody {
  type: string;
  bytes: Uint8Array;
}

/** Writes a body in the media type that its route reads. */
export function encodeBody(value: unknown, plan: InputPlan, syntaxes: FieldSyntaxes): EncodedBody {
  const { bodyType: type, fileNames } = plan;
  const kind = bodyKindOf(type);
  if (kind === 'multipart') return encodeMultipart(fieldsOf('body', value), fileNames, syntaxes.multipart);
  if (kind === 'urlencoded') {
    return { type, bytes: Buffer.from(encodeFields(fieldsOf('body', value), syntaxes.urlencoded)) };
  }
  if (fileNames.has(null) || (kind === 'bytes' && isFileArgument(value))) {
    const { contentType, bytes } = readFileArgument('body', value);
    // A route that asks for plain bytes may parse no other type.
    return { type: type === ANY_BYTES ? type : (contentType ?? exactType(type, ANY_BYTES)), bytes };
  }
  return kind !== 'json' && typeof value === 'string'
    ? { type: exactType(type, 'text/plain'), bytes: Buffer.from(value) }
    : {
        type: exactType(type, 'application/json'),
        bytes: Buffer.from(plan.hasStyles ? toExactJson(value) : JSON.stringify(value)),
      };
}

/** JSON in which a bigint is a number with all its digits. */
function toExactJson(value: unknown): string {
  const mark = crypto.randomUUID();
  const json = JSON.stringify(value, (_key, each: unknown) =>
    typeof each === 'bigint' ? `${mark}${each}${mark}` : each,
  );
  return json.replaceAll(`"${mark}`, '').replaceAll(`${mark}"`, '');
}

function exactType(type: string, fallback: string): string {
  // `*/xml` leaves only the first half open.
  const named = type.replace(/^\*\/(?!\*)/, 'application/');
  return named.includes('*') ? fallback : named;
}
