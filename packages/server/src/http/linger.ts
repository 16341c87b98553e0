// To close a connection on a client that is still sending resets it, and the client then sees a broken pipe in
// place of the answer. So a refusal is sent at once, and ended only when the rest of the request has been read.

const LINGER_MS = 5000;

/** Whether an answer may come before the end of its request, on a connection that closes after it. */
export function mustLinger(status: number, connection: string | null | undefined): boolean {
  return status >= 400 && /\bclose\b/i.test(connection ?? '');
}

/** Waits for the end of a request, but not for ever. */
export async function linger(ended: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise((resume) => (timer = setTimeout(resume, LINGER_MS)));
  await Promise.race([ended.catch(() => undefined), timeUp]);
  clearTimeout(timer);
}
