import { brand } from '../brand';
import { defaultsOf, type ErrorCode } from './error-codes';

/** What an error says beside its code and message. */
export interface ModuleErrorOptions {
  /** Facts for the caller, with snake_case keys. */
  details?: Record<string, unknown>;
  /** Whether the same call may succeed later. Each code has a default. */
  retryable?: boolean;
  /** What an agent should do next. Each code has a default. */
  aiGuidance?: string;
  traceId?: string;
  /** What went wrong underneath. It is logged, and never sent to a caller. */
  cause?: unknown;
}

/** A `ModuleError` as it is sent to callers. */
export interface WireError {
  code: string;
  message: string;
  details?: Record<string, unknown>;
  retryable: boolean;
  ai_guidance: string;
  trace_id?: string;
}

/**
 * The one error type. Callers see its message and details; of any other error they see only a trace id.
 *
 * @example
 * throw new ModuleError('OUT_OF_STOCK', 'Only 2 are left', { details: { left: 2 } });
 */
export class ModuleError extends Error {
  static {
    brand(this, 'ModuleError');
  }

  override readonly name = 'ModuleError';
  readonly details: Record<string, unknown> | undefined;
  /** Turned off where a call is stopped in the middle of a write. */
  retryable: boolean;
  readonly aiGuidance: string;
  /** Set by the executor to the trace id of the call that failed. */
  traceId: string | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options: ModuleErrorOptions = {},
  ) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    const defaults = defaultsOf(code);
    this.details = options.details;
    this.retryable = options.retryable ?? defaults.retryable;
    this.aiGuidance = options.aiGuidance ?? defaults.aiGuidance;
    this.traceId = options.traceId;
  }

  toJSON(): WireError {
    return {
      code: this.code,
      message: this.message,
      ...(this.details && { details: this.details }),
      retryable: this.retryable,
      ai_guidance: this.aiGuidance,
      ...(this.traceId && { trace_id: this.traceId }),
    };
  }
}
