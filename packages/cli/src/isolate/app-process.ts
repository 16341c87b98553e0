import { spawn, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { DESCRIPTORS, JOB_VARIABLE, type Job, type StopSignal } from './job';

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/**
 * The process that runs the app and the command. Its stdin is empty and its stdout is our stderr, so nothing
 * that the app does with them, by any means, touches the results or the protocol.
 */
export class AppProcess {
  readonly input: Writable;
  readonly output: Readable;
  readonly status: Readable;
  /** Settles once the process and all that it started are gone, and says how it ended. */
  readonly ended: Promise<string>;
  readonly #child: ChildProcess;

  constructor(job: Job) {
    this.#child = spawn(process.execPath, [...process.execArgv, join(__dirname, '../run-job.js')], {
      // No IPC channel: apps that find `process.send` take it for their process manager's.
      stdio: ['ignore', 2, 2, 'pipe', 'pipe', 'pipe'],
      env: { ...process.env, [JOB_VARIABLE]: JSON.stringify(job) },
      // A group of its own can be ended whole. Windows ends a process's descendants by itself.
      detached: HAS_PROCESS_GROUPS,
    });
    const pipes: readonly unknown[] = this.#child.stdio;
    this.input = (pipes[DESCRIPTORS.input] as Writable).on('error', () => undefined);
    this.output = pipes[DESCRIPTORS.output] as Readable;
    this.status = pipes[DESCRIPTORS.status] as Readable;
    this.ended = new Promise((resolve, reject) => {
      this.#child
        .on('error', reject)
        .on('exit', () => this.kill())
        .on('close', (code, signal) => resolve(signal ?? `exit code ${String(code)}`));
    });
  }

  askToStop(signal: StopSignal): void {
    // On Windows the console has already told both processes, and `kill` would not ask.
    if (HAS_PROCESS_GROUPS) this.#child.kill(signal);
  }

  kill(): void {
    const { pid } = this.#child;
    try {
      if (HAS_PROCESS_GROUPS && pid) process.kill(-pid, 'SIGKILL');
      else this.#child.kill();
    } catch {
      // Nothing was left to end.
    }
  }
}
