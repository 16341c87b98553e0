import { useEffect, useState } from 'preact/hooks';
import type { Reply } from '../api/client';

/** Loads again whenever `load` is another function. The last reply stays until the next has come. */
export function useReply<Value>(
  load: (signal: AbortSignal) => Promise<Reply<Value>>,
): Reply<Value> | undefined {
  const [reply, setReply] = useState<Reply<Value>>();
  useEffect(() => {
    const outdated = new AbortController();
    void load(outdated.signal).then((loaded) => outdated.signal.aborted || setReply(loaded));
    return () => outdated.abort();
  }, [load]);
  return reply;
}
