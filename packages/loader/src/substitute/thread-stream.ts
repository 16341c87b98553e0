import { EventEmitter } from 'node:events';

/**
 * Takes the place of `thread-stream`, by which pino hands its log to a thread. A sealed app gets no thread, and pino
 * would block for ten seconds at each flush. This way the lines join the rest of the app's output.
 */
export class OutputStream extends EventEmitter {
  constructor() {
    super();
    process.nextTick(() => this.emit('ready'));
  }

  write = (line: string): boolean => process.stdout.write(line);
  flush = (done?: () => void): void => done?.();
  flushSync = ignore;
  end = ignore;
  ref = ignore;
  unref = ignore;
}

function ignore(): void {
  // Nothing is buffered, and there is no thread to keep or end.
}
