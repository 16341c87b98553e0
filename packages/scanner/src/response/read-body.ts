import { ModuleError } from '@x/core';
import { promisify } from 'node:util';
import type { AppResponse } from '../adapter';

const MAX_BODY_MIB = 64;
const MAX_BODY_BYTES = MAX_BODY_MIB * 1024 * 1024;

/** Reads a response's bytes, and undoes their content encoding. */
export async function readBody({ body, headers }: AppResponse): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > MAX_BODY_BYTES) {
      throw new ModuleError(
        'MODULE_EXECUTE_ERROR',
        `The response is larger than ${MAX_BODY_MIB} MiB. Ask for less.`,
      );
    }
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const encoding = headers['content-encoding']?.toLowerCase();
  if (!size || !encoding || !['gzip', 'deflate', 'br'].includes(encoding)) return bytes;
  const zlib = await import('node:zlib');
  const decompress = encoding === 'br' ? promisify(zlib.brotliDecompress) : promisify(zlib.unzip);
  return decompress(bytes, { maxOutputLength: MAX_BODY_BYTES });
}
