import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { DESCRIPTORS, JOB_VARIABLE, type Job, type OwnWork, type Request, type Status } from './job';
import { ProgressLine } from './progress-line';

/** The launcher, as the app's process sees it. */
export class Launcher {
  readonly job = JSON.parse(process.env[JOB_VARIABLE] ?? '') as Job;
  /** The user's real stdout. */
  readonly output: Writable = new Socket({ fd: DESCRIPTORS.output, readable: false });
  readonly progress = new ProgressLine(this.job, [process.stdout, process.stderr, this.output]);
  #replies: AsyncIterator<string, undefined> | undefined;

  constructor() {
    Reflect.deleteProperty(process.env, JOB_VARIABLE);
    this.output.on('error', () => undefined);
  }

  /** The user's real stdin. */
  openInput(): Readable {
    return new Socket({ fd: DESCRIPTORS.input, writable: false });
  }

  /** All that was piped to the command. */
  async readStdin(): Promise<Uint8Array> {
    return Buffer.from((await this.#ask({ wants: 'stdin' })) ?? '', 'base64');
  }

  /** Gives the line that the user types, null for Ctrl-D, and nothing where there is no terminal. */
  prompt(prompt: string): Promise<string | null | undefined> {
    return this.#ask({ wants: 'line', prompt });
  }

  /** Synchronous, since the app may block the event loop right afterwards. */
  tell(status: Status | Request | OwnWork): void {
    if ('wants' in status || ('phase' in status && status.phase !== 'loading')) this.progress.end();
    writeSync(DESCRIPTORS.status, `${JSON.stringify(status)}\n`);
  }

  /** Hands over the last of the output. From then on the exit code stands, however this process ends. */
  async finish(exitCode: number): Promise<void> {
    await finished(this.output.end(), { readable: false }).catch(() => undefined);
    this.tell({ phase: 'done', exitCode });
  }

  async #ask(request: Request): Promise<string | null | undefined> {
    this.#replies ??= createInterface(this.openInput())[Symbol.asyncIterator]();
    this.tell(request);
    const { value = '{}' } = await this.#replies.next();
    return (JSON.parse(value) as { reply?: string | null }).reply;
  }
}
