import { AsyncLocalStorage } from 'node:async_hooks';
import type { Server } from 'node:net';
import type { Framework } from '../frameworks';

export interface LoadOptions {
  /** The absolute path of the file that builds or starts the app. */
  entry: string;
  /** Look only for an app of this framework. */
  framework?: Framework;
  /** A scan lists routes and can do without the app's services. A run calls routes and cannot. */
  purpose: 'scan' | 'run';
  timeoutMs: number;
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

const storage = new AsyncLocalStorage<AppRun>();

/** All that is known about one app while it starts. */
export class AppRun {
  readonly apps: BuiltApp[] = [];
  /** The HTTP servers that believe they are listening. */
  readonly servers: Server[] = [];
  /** The Nest providers and database clients that were replaced because they could not connect. */
  readonly standIns = new Set<string>();
  readonly warnings: string[] = [];
  /** The steps under way: running the entry, creating a Nest app or a connection, or a listen callback. */
  readonly pending = { entry: 0, creation: 0, callback: 0 };
  /** Makes an app from the entry's exports, should the entry make none. */
  builder: (() => unknown) | undefined;
  failure: Failure | undefined;
  /** The latest sign that a service is out of reach. */
  connectionError: string | undefined;
  /** The last thing that the app gave to `console.error`. */
  lastComplaint: string | undefined;
  loading = true;

  constructor(readonly options: LoadOptions) {}

  /** The run whose code, or whose timers and promises, led to this call. */
  static current(): AppRun | undefined {
    return storage.getStore();
  }

  enter<T>(appCode: () => T): T {
    return storage.run(this, appCode);
  }

  /** Keeps the first failure, which is the cause of any others. */
  fail(kind: Failure['kind'], error: unknown): void {
    this.failure ??= { kind, error };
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
