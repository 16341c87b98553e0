import { refuseArgument } from './refuse-argument';
import { isContainer } from './spellings';

export interface FileArgument {
  filename: string | undefined;
  contentType: string | undefined;
  bytes: Buffer;
}

export function isFileArgument(value: unknown): value is Record<string, unknown> & { base64: string } {
  return isContainer(value) && typeof value.base64 === 'string';
}

/** Decodes `{ filename, contentType, base64 }`. Node would skip what is not base64, and so send another file. */
export function readFileArgument(key: string, value: unknown): FileArgument {
  if (!isFileArgument(value)) {
    throw refuseArgument(key, 'type', 'must be a file: { "filename", "contentType", "base64" }');
  }
  const digits = value.base64.replace(/\s/g, '').replace(/==?$/, '');
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) {
    throw refuseArgument(key, 'format', 'must have the bytes of the file in "base64", and nothing else');
  }
  const [filename, contentType] = [value.filename, value.contentType].map((each) =>
    typeof each === 'string' && each ? each : undefined,
  );
  if (contentType && /[^\x20-\x7e]/.test(contentType)) {
    throw refuseArgument(key, 'pattern', 'must have a "contentType" of one line, such as image/png');
  }
  return { filename, contentType, bytes: Buffer.from(digits, 'base64') };
}
