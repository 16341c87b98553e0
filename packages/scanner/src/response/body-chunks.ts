import { ModuleError } from '@x/core';
import { pipeline, Readable, type Transform } from 'node:stream';
import type { AppResponse } from '../adapter';

type Zlib = typeof import('node:zlib');

const DECOMPRESSORS = new Map<string, (zlib: Zlib) => Transform | undefined>([
  ['gzip', (zlib) => zlib.createUnzip()],
  ['x-gzip', (zlib) => zlib.createUnzip()],
  ['deflate', (zlib) => zlib.createUnzip()],
  ['br', (zlib) => zlib.createBrotliDecompress()],
  // Node 20 has none.
  [
    'zstd',
    (zlib: Partial<{ createZstdDecompress: () => Transform }> & Zlib) => zlib.createZstdDecompress?.(),
  ],
]);

/** A response's bytes without their content encoding. They are inflated only as fast as they are taken. */
export async function* bodyChunks({ body, headers }: AppResponse): AsyncGenerator<Uint8Array> {
  const encodings = (headers['content-encoding']?.toLowerCase().match(/[\w-]+/g) ?? []).reverse();
  const factories = encodings.flatMap((encoding) => DECOMPRESSORS.get(encoding) ?? []);
  if (!factories.length) {
    yield* body;
    return;
  }

  let size = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      size += chunk.length;
      yield chunk;
    }
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() fails in a host app's jest
  const zlib = require('node:zlib') as Zlib;
  try {
    let stream = Readable.from(counted(), { objectMode: false });
    for (const create of factories) {
      const decompressor = create(zlib);
      if (!decompressor) throw new Error('This version of Node lacks the decompressor');
      // A failure reaches the reader of the last stream.
      stream = pipeline(stream, decompressor, () => undefined);
    }
    yield* stream as AsyncIterable<Uint8Array>;
  } catch (cause) {
    // The connection failed, and not the decompressor.
    if (cause instanceof ModuleError) throw cause;
    // An answer with no body, as to HEAD, still names its encoding.
    if (!size && (cause as { code?: string }).code === 'Z_BUF_ERROR') return;
    const message = `The API answered, but its body cannot be read as ${encodings.join(' and ')}.`;
    throw new ModuleError('MODULE_EXECUTE_ERROR', message, { cause });
  }
}
