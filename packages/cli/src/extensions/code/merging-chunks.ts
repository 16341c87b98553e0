import { isMapping } from '../data/data-fields';

/** Passes a stream's chunks on, and returns them merged, which is how apcore makes the output of a stream. */
export async function* mergingChunks(chunks: AsyncIterable<unknown>): AsyncGenerator<unknown, unknown> {
  let output: unknown = {};
  for await (const chunk of chunks) {
    output = merge(output, chunk);
    yield chunk;
  }
  return output;
}

function merge(earlier: unknown, later: unknown): unknown {
  if (!isMapping(earlier) || !isMapping(later) || 'toJSON' in later) return later;
  const merged = Object.entries(later).map(([key, value]) => [key, merge(earlier[key], value)] as const);
  return { ...earlier, ...Object.fromEntries(merged) };
}
