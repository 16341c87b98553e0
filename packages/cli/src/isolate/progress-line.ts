import { writeSync } from 'node:fs';
import { sep } from 'node:path';
import type { Writable } from 'node:stream';
import { printableLine } from '../text/printable';
import type { Job } from './job';

export const ERASE_LINE = '\r\x1b[2K';

/**
 * One line on the terminal that says what is going on. It is written at once and has no spinner, since compiling
 * and analysing keep the event loop busy.
 */
export class ProgressLine {
  #stage = '';
  #isShown = false;

  /** @param streams Those that lead to the terminal. The line makes way for whatever is written to them. */
  constructor(
    private readonly job: Pick<Job, 'progressColumns' | 'folder'>,
    streams: readonly Writable[],
  ) {
    for (const stream of job.progressColumns ? streams : []) {
      const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
      stream.write = (...args: unknown[]) => {
        this.erase();
        return write(...args);
      };
    }
  }

  begin(stage: string): void {
    this.#stage = stage;
    this.show();
  }

  show(task?: string): void {
    const { progressColumns, folder } = this.job;
    if (!progressColumns || !this.#stage) return;
    const text = task === undefined ? `${this.#stage}…` : `${this.#stage}: ${task.replace(folder + sep, '')}`;
    write(ERASE_LINE + printableLine(text).slice(0, progressColumns - 1));
    this.#isShown = true;
  }

  end(): void {
    this.#stage = '';
    this.erase();
  }

  erase(): void {
    if (this.#isShown) write(ERASE_LINE);
    this.#isShown = false;
  }
}

// Taken now, since the loader hides what goes to this descriptor while an app loads.
const writeNow = writeSync;

function write(text: string): void {
  try {
    writeNow(2, text);
  } catch {
    // A terminal that is busy or gone does without.
  }
}
