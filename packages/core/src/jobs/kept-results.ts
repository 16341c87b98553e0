import type { JobOutcome, JobState } from './job-queue';

type Result = JobOutcome & Pick<JobState, 'progress'>;

interface Holder {
  caller: string;
  bytes: number;
  /** By job ID, the oldest first. */
  results: Map<string, Uint8Array>;
}

/** The results of ended jobs. They are kept as bytes, since parsed JSON can take many times its size. */
export class KeptResults {
  readonly #byCaller = new Map<string, Holder>();
  readonly #byJob = new Map<string, Holder>();
  #bytes = 0;

  /** To make room, the caller who holds the most loses its oldest. One result may take half of the room. */
  keep(id: string, caller: string, result: Result, maxBytes: number): void {
    const encoded = toBytes(result);
    if (encoded.length > maxBytes / 2) return;
    while (this.#bytes + encoded.length > maxBytes) {
      const largest = [...this.#byCaller.values()].reduce((a, b) => (b.bytes > a.bytes ? b : a));
      const [oldest = ''] = largest.results.keys();
      this.drop(oldest);
    }
    const holder = this.#byCaller.get(caller) ?? { caller, bytes: 0, results: new Map() };
    holder.results.set(id, encoded);
    holder.bytes += encoded.length;
    this.#bytes += encoded.length;
    this.#byCaller.set(caller, holder);
    this.#byJob.set(id, holder);
  }

  get(id: string): Result | undefined {
    const encoded = this.#byJob.get(id)?.results.get(id);
    return encoded && (fromBytes(encoded) as Result);
  }

  drop(id: string): void {
    const holder = this.#byJob.get(id);
    if (!holder) return;
    const bytes = holder.results.get(id)?.length ?? 0;
    holder.results.delete(id);
    holder.bytes -= bytes;
    this.#bytes -= bytes;
    this.#byJob.delete(id);
    if (!holder.results.size) this.#byCaller.delete(holder.caller);
  }
}

export function toBytes(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

export function fromBytes(bytes: Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(bytes));
}
