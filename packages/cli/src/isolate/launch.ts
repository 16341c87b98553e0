import { rmSync } from 'node:fs';
import { constants } from 'node:os';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { CliError, UsageError } from '../cli-error';
import { AppProcess } from './app-process';
import {
  STOP_SIGNALS,
  type Job,
  type JobApp,
  type OwnWork,
  type Request,
  type Status,
  type StopSignal,
} from './job';
import { Keyboard } from './keyboard';
import { ERASE_LINE } from './progress-line';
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
    if (error instanceof LostApp && error.app) {
      const { app: lost, problem, advice } = error;
      const apps = job.apps.map((app) => (app === lost ? { ...app, loadFailure: { problem, advice } } : app));
      return await launch({ ...job, apps });
    }
    if ((error as NodeJS.ErrnoException).code !== 'E2BIG') throw error;
    throw new UsageError('The command line is too long. Give large inputs with --input <file>.');
  } finally {
    rmSync(job.scratchFolder, { recursive: true, force: true });
  }
}

/** An app ended or blocked its process while loading. */
class LostApp extends CliError {
  /** @param app Given if its source may answer for it, in a new process. */
  constructor(
    readonly problem: string,
    readonly advice: string,
    readonly app: JobApp | undefined,
  ) {
    super(`${problem}\n${advice}`);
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
  #mayFallBack = false;
  /** When the loading app's time is up, and since when x-scan has been doing work of its own. */
  #loading = { endsAt: 0, pausedAt: 0 };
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
      const message = JSON.parse(line) as Status | Request | OwnWork;
      if ('phase' in message) this.#onStatus(message);
      else if ('isOwnWork' in message) this.#onOwnWork(message);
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
    if (this.#job.progressColumns && /^load/.test(this.#phase)) process.stderr.write(ERASE_LINE);
    const outcome = this.#outcome ?? this.#explainEnd(ending);
    if (outcome instanceof CliError) throw outcome;
    return outcome;
  }

  #explainEnd(ending: string): CliError {
    const during = this.#phase === 'loaded' ? 'being scanned' : this.#phase;
    const problem = `${this.#subject} ended with ${ending} while ${during}.`;
    if (this.#phase !== 'loading') return new CliError(problem);
    return this.#lostApp(problem, 'To see all that it printed, add --log-level DEBUG.');
  }

  #lostApp(problem: string, advice: string): LostApp {
    return new LostApp(problem, advice, this.#mayFallBack ? this.#suspects[0] : undefined);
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
      this.#mayFallBack = status.mayFallBack;
      this.#loading.endsAt = performance.now() + this.#loadTimeout * 1000 + GRACE_MS;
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

  #onOwnWork({ isOwnWork }: OwnWork): void {
    if (this.#phase !== 'loading') return;
    clearTimeout(this.#deadline);
    if (isOwnWork) this.#loading.pausedAt = performance.now();
    else {
      this.#loading.endsAt += performance.now() - this.#loading.pausedAt;
      this.#limitLoading();
    }
  }

  get #loadTimeout(): number {
    return (this.#suspects[0] ?? this.#job).settings.loadTimeout;
  }

  #limitLoading(): void {
    const overrun = this.#lostApp(
      `${this.#subject} did not finish loading in ${this.#loadTimeout} s, and is keeping the process busy.`,
      'Look for an endless loop or a blocking call at start-up, or raise --load-timeout.',
    );
    this.#endAfter(Math.max(0, this.#loading.endsAt - performance.now()), overrun);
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
