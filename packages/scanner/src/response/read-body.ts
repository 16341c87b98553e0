import type { AppResponse } from '../adapter';
import { bodyChunks } from './body-chunks';

const MIB = 1024 * 1024;
const CHUNKS_BETWEEN_PAUSES = 256;

interface BodyLimits {
  /** Counted after decompression. */
  maxMib: number;
  /** For how long to read. Without it, only the call's own time limit ends the wait. */
  maxMs?: number | undefined;
}

/**
 * Hands each chunk of a body to `take`, which may stop the reading by giving a reason.
 * Where the body was not read to its end, the request is ended and the reason is returned.
 */
export async function readBody(
  response: AppResponse,
  { maxMib, maxMs }: BodyLimits,
  take: (chunk: Uint8Array) => string | undefined,
): Promise<string | undefined> {
  const chunks = bodyChunks(response);
  let stopped = false;

  async function readAll(): Promise<string | undefined> {
    let room = maxMib * MIB;
    let count = 0;
    for await (const chunk of chunks) {
      if (stopped) break;
      const reason = take(chunk.subarray(0, room));
      if (reason) return reason;
      if ((room -= chunk.length) < 0) return `it is larger than ${maxMib} MiB`;
      // An app that writes without ever waiting would otherwise starve every timer.
      if (++count % CHUNKS_BETWEEN_PAUSES === 0) await new Promise((resume) => setImmediate(resume));
    }
    return undefined;
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  const outOfTime = new Promise<string>((resolve) => {
    if (maxMs !== undefined) timer = setTimeout(resolve, maxMs, 'the time limit of the call was near');
  });
  try {
    const reason = await Promise.race([readAll(), outOfTime]);
    if (reason) hangUp(response);
    return reason;
  } finally {
    stopped = true;
    clearTimeout(timer);
  }
}

/** The chunks of a body that is all there, as it is, and within the limit. Such a one needs no reading. */
export function arrivedBody({ body, headers }: AppResponse, maxMib: number): Uint8Array[] | undefined {
  if (!Array.isArray(body) || headers['content-encoding']) return undefined;
  const chunks = body as Uint8Array[];
  return chunks.reduce((size, { length }) => size + length, 0) <= maxMib * MIB ? chunks : undefined;
}

/** A generator that waits for a silent app cannot be left, so the body itself is told. */
function hangUp({ body }: AppResponse): void {
  if ('destroy' in body && typeof body.destroy === 'function') (body.destroy as () => void)();
  else if (Symbol.asyncIterator in body) {
    Promise.resolve(body[Symbol.asyncIterator]().return?.()).catch(() => undefined);
  }
}
