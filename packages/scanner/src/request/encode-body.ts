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
    : { type: exactType(type, 'application/json'), bytes: Buffer.from(JSON.stringify(value)) };
}

function exactType(type: string, fallback: string): string {
  return type.includes('*') ? fallback : type;
}
