import { AsyncLocalStorage } from 'node:async_hooks';
import { interceptProcessEvents } from '@x/loader/internal';

export interface Containment {
  timeoutMs: number;
  /** Told of an error that nothing catches, in a timer or a listener that the work has left behind. */
  onStrayError: (error: unknown) => void;
}

const storage = new AsyncLocalStorage<Containment>();
let trapsAreSet = false;

/** Runs an extension's start-up or clean-up code so that it can neither end the process nor hold it up. */
export async function contained<Result>(
  work: () => Result,
  containment: Containment,
): Promise<Awaited<Result>> {
  setTraps();
  const { timeoutMs } = containment;
  let timer: NodeJS.Timeout | undefined;
  const overrun = new Promise<never>((_resolve, reject) => {
    const message = `It did not finish in ${timeoutMs / 1000} s. Check what it waits for, or raise --load-timeout.`;
    timer = setTimeout(() => reject(new Error(message)), timeoutMs);
  });
  try {
    return await Promise.race([storage.run(containment, work), overrun]);
  } finally {
    clearTimeout(timer);
  }
}

function setTraps(): void {
  if (trapsAreSet) return;
  trapsAreSet = true;
  const exit = process.exit.bind(process);
  process.exit = (code) => {
    if (storage.getStore()) throw new Error(`It called process.exit(${code ?? ''}).`);
    return exit(code);
  };
  const claim = (error: unknown): boolean => {
    storage.getStore()?.onStrayError(error);
    return storage.getStore() !== undefined;
  };
  interceptProcessEvents(new Map([['uncaughtException', claim]]));
}
