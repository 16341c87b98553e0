import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { DESCRIPTORS, JOB_VARIABLE, type Job, type Status } from './job';

/** The launcher, as the app's process sees it. */
export class Launcher {
  readonly job = JSON.parse(process.env[JOB_VARIABLE] ?? '') as Job;
  /** The user's real stdout. */
  readonly output: Writable = new Socket({ fd: DESCRIPTORS.output, readable: false });

  constructor() {
    Reflect.deleteProperty(process.env, JOB_VARIABLE);
    this.output.on('error', () => undefined);
  }

  /** The user's real stdin. */
  openInput(): Readable {
    return new Socket({ fd: DESCRIPTORS.input, writable: false });
  }

  /** Synchronous, since the app may block the event loop right afterwards. */
  tell(status: Status): void {
    writeSync(DESCRIPTORS.status, `${JSON.stringify(status)}\n`);
  }

  /** Hands over the last of the output. From then on the exit code stands, however this process ends. */
  async finish(exitCode: number): Promise<void> {
    await finished(this.output.end(), { readable: false }).catch(() => undefined);
    this.tell({ phase: 'done', exitCode });
  }
}
