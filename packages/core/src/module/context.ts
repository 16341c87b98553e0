import { ModuleError } from '../errors/module-error';
import type { JsonSchema } from '../schema/json-schema';

/** Who is calling. */
export interface Identity {
  readonly id: string;
  readonly type: string;
  readonly roles: readonly string[];
  readonly attrs: Readonly<Record<string, unknown>>;
}

/** The HTTP request that a call came from. A scanned route sees its credentials, address and host. */
export interface CallerRequest {
  /** By lower-case name, `host` among them. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** The address at the other end of the connection. */
  readonly address?: string;
  /** Whether the connection was TLS. */
  readonly secure?: boolean;
  /** What the runtime gave along with the request, such as a Worker's bindings. Only adapters read it. */
  readonly platform?: { readonly env?: unknown; readonly executionContext?: unknown };
}

/** How far a running call has come. */
export interface Progress {
  /** Grows with each report. */
  progress: number;
  total?: number;
  message?: string;
}

/** A question for the person behind the caller. */
export interface Question {
  message: string;
  /** A flat object of strings, numbers, booleans and enums. Without it, the question is yes or no. */
  schema?: JsonSchema;
}

/** What the user said to a `Question`. */
export interface Answer {
  action: 'accept' | 'decline' | 'cancel';
  content?: Record<string, unknown>;
}

/** What travels with a call. Hand it to `executor.call` to make a nested call. */
export interface Context {
  /** 32 hex digits, shared by nested calls, and found in the log and in errors. */
  readonly traceId: string;
  readonly identity: Identity | undefined;
  /** The IDs of the modules that are running, outermost first. */
  readonly callChain: readonly string[];
  /** Aborts when the caller cancels or time runs out. */
  readonly signal: AbortSignal;
  /** Scratch space, shared with middleware and nested calls. */
  readonly data: Record<string, unknown>;
  readonly request: CallerRequest | undefined;
  readonly reportProgress: (progress: Progress) => void;
  /** Asks the user. Rejects with `ELICITATION_UNAVAILABLE` where the caller cannot ask, and when `signal` aborts. */
  readonly elicit: (question: Question) => Promise<Answer>;
}

const TRACEPARENT = /^[\da-f]{2}-(?!0{32})([\da-f]{32})-[\da-f]{16}-[\da-f]{2}/;

const ignoreProgress = (): void => undefined;

const cannotAsk = (): Promise<Answer> =>
  Promise.reject(new ModuleError('ELICITATION_UNAVAILABLE', 'The caller cannot put a question to its user.'));

/**
 * Completes a context. The trace id is that of the request's `traceparent`, or a new one.
 *
 * @example
 * createContext({ request: { headers: { authorization: `Bearer ${token}` } } });
 */
export function createContext(given: Partial<Context> = {}): Context {
  return {
    traceId:
      given.traceId ??
      TRACEPARENT.exec(given.request?.headers.traceparent ?? '')?.[1] ??
      crypto.randomUUID().replaceAll('-', ''),
    identity: given.identity,
    callChain: given.callChain ?? [],
    signal: given.signal ?? new AbortController().signal,
    data: given.data ?? {},
    request: given.request,
    reportProgress: given.reportProgress ?? ignoreProgress,
    elicit: given.elicit ?? cannotAsk,
  };
}
