import { constants } from 'node:os';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { CliError, UsageError } from '../cli-error';
import { AppProcess } from './app-process';
import { STOP_SIGNALS, type Job, type JobApp, type Request, type Status, type StopSignal } from './job';
import { Keyboard } from './keyboard';
import { readStdin } from './read-stdin';

/** How long past a limit the app's process has to report the overrun itself, with better detail. */
const GRACE_MS = 3000;
/** How long the app's own clean-up may take once the command is done. */
const CLEAN_UP_MS = 5000;
/** npx passes on the Ctrl-C that the terminal has already sent, so one press may arrive twice. */
const ECHO_MS = 500;
const MAX_TIMER_MS = 2 ** 31 - 1 - GRACE_MS;

/** Runs a job in a process of its own, and gives the exit code. */
export async function launch(job: Job): Promise<number> {
  try {
    return await new Supervisor(job).finish();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'E2BIG') throw error;
    throw new UsageError('The command line is too long. Give large inputs with --input <file>.');
  }
}

/** Keeps the time limits from outside, where an app that blocks its event loop cannot stop the clock. */
class Supervisor {
  readonly #job: Job;
  readonly #app: AppProcess;
  readonly #keyboard = new Keyboard();
  #phase: Status['phase'] = 'loading';
  #callLimitMs = 0;
  /** Requests are answered one at a time, in their order. */
  #answered = Promise.resolve();
  /** The app that is loading, or else all of them. */
  #suspects: readonly JobApp[];
  #outcome: number | CliError | undefined;
  #deadline: NodeJS.Timeout | undefined;
  #input: Readable | undefined;
  #firstSignalAt: number | undefined;

  constructor(job: Job) {
    this.#job = job;
    this.#suspects = job.apps;
    for (const signal of STOP_SIGNALS) process.on(signal, () => this.#onSignal(signal));
    this.#app = new AppProcess(job);
    this.#app.output.pipe(process.stdout, { end: false });
    process.stdout.on('error', (error: NodeJS.ErrnoException) => this.#onOutputError(error));
    createInterface(this.#app.status).on('line', (line) => {
      const message = JSON.parse(line) as Status | Request;
      if ('phase' in message) this.#onStatus(message);
      else this.#answered = this.#answered.then(() => this.#answer(message));
    });
  }

  async finish(): Promise<number> {
    const ending = await this.#app.ended.finally(() => {
      clearTimeout(this.#deadline);
      for (const signal of STOP_SIGNALS) process.removeAllListeners(signal);
    });
    this.#input?.destroy();
    this.#keyboard.close();
    const during = this.#phase === 'loaded' ? 'being scanned' : this.#phase;
    const outcome = this.#outcome ?? new CliError(`${this.#subject} ended with ${ending} while ${during}.`);
    if (outcome instanceof CliError) throw outcome;
    return outcome;
  }

  get #subject(): string {
    const [app, another] = this.#suspects;
    return app && !another ? app.shownEntry : 'The process of the modules';
  }

  #onStatus(status: Status): void {
    this.#phase = status.phase;
    clearTimeout(this.#deadline);
    this.#suspects = this.#job.apps.filter((_, index) => status.phase !== 'loading' || index === status.app);
    if (status.phase === 'loading') {
      this.#limitLoading();
    } else if (status.phase === 'serving' && status.readsInput) {
      this.#input = process.stdin;
      this.#input
        .on('error', () => this.#app.input.end())
        .on('end', () => this.#limitShutdown())
        .pipe(this.#app.input);
    } else if (status.phase === 'calling') {
      this.#callLimitMs = status.limitMs < MAX_TIMER_MS ? status.limitMs : 0;
      this.#limitCall();
    } else if (status.phase === 'done') {
      this.#outcome ??= status.exitCode;
      this.#endAfter(CLEAN_UP_MS, status.exitCode);
    }
  }

  /** The clock stands still while the user types. */
  async #answer(request: Request): Promise<void> {
    if (this.#outcome !== undefined) return;
    clearTimeout(this.#deadline);
    try {
      if (request.wants === 'stdin') this.#input = process.stdin;
      const reply = await (request.wants === 'stdin' ? readStdin() : this.#keyboard.ask(request.prompt));
      this.#app.input.write(`${JSON.stringify({ reply })}\n`);
      this.#limitCall();
    } catch (error) {
      this.#end(error instanceof CliError ? error : new CliError(String(error)));
    }
  }

  #onSignal(signal: StopSignal): void {
    const now = performance.now();
    if (this.#firstSignalAt !== undefined && now - this.#firstSignalAt < ECHO_MS) return;
    if (this.#phase === 'serving' && this.#firstSignalAt === undefined) {
      this.#app.askToStop(signal);
      this.#limitShutdown();
    } else if (this.#phase === 'calling' && this.#firstSignalAt === undefined) {
      // The call is cancelled, not killed, so that the audit log hears of it.
      this.#outcome = 128 + constants.signals[signal];
      this.#app.askToStop(signal);
      this.#endAfter(GRACE_MS, this.#outcome);
    } else {
      this.#end(128 + constants.signals[signal]);
    }
    this.#firstSignalAt ??= now;
  }

  /** With nobody left to read, the rest is dropped, and a stdio server is told that its client has gone. */
  #onOutputError(error: NodeJS.ErrnoException): void {
    if (error.code !== 'EPIPE') this.#outcome = new CliError(`The output was not written: ${error.message}`);
    this.#app.output.resume();
    this.#input?.unpipe();
    this.#app.input.end();
  }

  #limitLoading(): void {
    const { settings } = this.#suspects[0] ?? this.#job;
    const overrun = new CliError(
      `${this.#subject} did not finish loading in ${settings.loadTimeout} s, and is keeping the process busy.\n` +
        'Look for an endless loop or a blocking call at start-up, or raise --load-timeout.',
    );
    this.#endAfter(settings.loadTimeout * 1000 + GRACE_MS, overrun);
  }

  #limitCall(): void {
    if (this.#phase !== 'calling' || !this.#callLimitMs || this.#outcome !== undefined) return;
    const overrun = new CliError('The call kept the process busy past its time limit, and was ended.');
    this.#endAfter(this.#callLimitMs + GRACE_MS, overrun);
  }

  #limitShutdown(): void {
    if (this.#phase !== 'serving') return;
    const overrun = new CliError(`${this.#subject} did not stop in time, and was ended.`);
    const { shutdownGrace, timeout } = this.#job.settings;
    this.#endAfter((shutdownGrace ?? timeout) * 1000 + GRACE_MS, overrun);
  }

  #endAfter(delayMs: number, outcome: number | CliError): void {
    clearTimeout(this.#deadline);
    this.#deadline = setTimeout(() => this.#end(outcome), delayMs);
  }

  #end(outcome: number | CliError): void {
    this.#outcome ??= outcome;
    this.#app.kill();
  }
}
