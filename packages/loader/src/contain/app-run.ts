import { AsyncLocalStorage } from 'node:async_hooks';
import type { Server } from 'node:net';
import type { Framework } from '../frameworks';
import { AppOutput } from './app-output';
import { AppTimers } from './app-timers';
import { Connections } from './connections';

export interface LoadOptions {
  /** The absolute path of the file that builds or starts the app. */
  entry: string;
  /** Look only for an app of this framework. */
  framework?: Framework;
  /** A scan lists routes and can do without the app's services. A run calls routes and cannot. */
  purpose: 'scan' | 'run';
  timeoutMs: number;
  /** Seals a scan. The files that the app writes go to this folder, which the caller removes. */
  scratchFolder?: string;
  /** Keeps what the app prints off stderr, unless it fails. */
  hidesOutput?: boolean;
}

/** An app object that the entry made. */
export interface BuiltApp {
  framework: Framework;
  app: object;
  /** The line of the project that made it. */
  origin: string | undefined;
  /** It is part of another app. */
  mounted?: boolean;
  /** It was handed to a server. */
  served?: boolean;
  exportName?: string;
}

/** How the app's start ended badly. */
export interface Failure {
  /** `background` is an error that nothing caught, outside the entry's own evaluation. */
  kind: 'thrown' | 'background' | 'exit';
  error: unknown;
}

/** Marks every error that the seal causes, so that nobody takes it for a fault of a service. */
export const HELD_BACK = 'held back by x-scan';

const storage = new AsyncLocalStorage<AppRun>();
let latest: AppRun | undefined;

/** All that is known about one app while it starts. */
export class AppRun {
  readonly apps: BuiltApp[] = [];
  /** The HTTP servers that believe they are listening. */
  readonly servers: Server[] = [];
  /** The Nest providers and database clients that were replaced because they could not connect. */
  readonly standIns = new Set<string>();
  /** The files that went on to use a stand-in for some other result. */
  readonly filesWithStandIns = new Set<string>();
  readonly connections = new Connections();
  readonly timers = new AppTimers();
  readonly output = new AppOutput();
  readonly warnings: string[] = [];
  /** The steps under way: running the entry, creating a Nest app or a connection, or a listen callback. */
  readonly pending = { entry: 0, creation: 0, callback: 0 };
  /** Makes an app from the entry's exports, should the entry make none. */
  builder: (() => unknown) | undefined;
  failure: Failure | undefined;
  /** The first exit, or else the latest error, that start-up was taken past, since an outage may have caused it. */
  setback: Failure | undefined;
  /** The most telling sign that a service is out of reach. */
  connectionError: string | undefined;
  /** What the seal or a missing build has kept from the app, such as `a write to PostgreSQL`. */
  readonly withheld = new Set<string>();
  /** How often the app has been without something, for either reason. */
  outages = 0;
  /** Start-up has been taken past something that it waited for. */
  hasSkippedStep = false;
  loading = true;

  constructor(readonly options: LoadOptions) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- apps load one at a time
    latest = this;
  }

  get isSealed(): boolean {
    return this.options.scratchFolder !== undefined;
  }

  /** Whether a service that the app was let through to is out of reach. */
  get isServiceDown(): boolean {
    return this.connectionError?.includes(HELD_BACK) === false;
  }

  /** Whether a failure may be only the result of an outage, and is no reason to stop. */
  get isForgiving(): boolean {
    return this.isSealed && this.outages > 0;
  }

  /** The run whose code, or whose timers and promises, led to this call. */
  static current(): AppRun | undefined {
    return storage.getStore();
  }

  /** The current run, or else the one that is loading: native code and some libraries lose the async context. */
  static responsible(): AppRun | undefined {
    return storage.getStore() ?? (latest?.loading ? latest : undefined);
  }

  enter<T>(appCode: () => T): T {
    return storage.run(this, appCode);
  }

  /** Keeps the first failure, which is the cause of any others. */
  fail(kind: Failure['kind'], error: unknown): void {
    if (!this.isForgiving || kind === 'thrown') this.failure ??= { kind, error };
    // What follows an exit is code that the app never meant to run.
    else if (this.setback?.kind !== 'exit') this.setback = { kind, error };
  }

  noteConnectionError(message: string | undefined): void {
    if (message === undefined) return;
    if (weightOf(message) >= weightOf(this.connectionError)) this.connectionError = message;
    this.outages++;
  }

  noteWithheld(what: string): void {
    this.withheld.add(what);
    this.outages++;
  }

  async during<T>(step: keyof AppRun['pending'], work: () => T): Promise<Awaited<T>> {
    this.pending[step]++;
    try {
      return await this.enter(work);
    } finally {
      this.pending[step]--;
    }
  }

  warnOnce(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  find(app: unknown): BuiltApp | undefined {
    return this.apps.find((built) => built.app === app);
  }
}

/** The system's own error says most. A client's "connection terminated" may be only its view of the seal. */
function weightOf(connectionError = ''): number {
  if (connectionError.includes(HELD_BACK)) return 1;
  return /\bE(CONN|NOTFOUND|TIMEDOUT|HOST|NET|AI_)/.test(connectionError) ? 2 : 0;
}
