import { createLogger, ModuleError, type Executor, type Logger, type Registry } from '@x/core';
import { refuseMisspelled } from '@x/core/internal';
import { Backlog } from '../http/backlog';
import type { Reply } from '../http/exchange';
import { InFlight } from '../lifecycle/in-flight';
import { limitsOf, type Limits } from '../options/limits-of';
import type { HttpOptions } from '../options/server-options';
import type { ToolResult } from '../tools/tool-result';
import { ParkedCalls } from './elicitation/parked-calls';
import { PushedQuestions } from './elicitation/pushed-questions';
import { MemoryTickets } from './elicitation/tickets';
import { executorOf } from './executor-of';
import { ToolChanges } from './tool-changes';
import { Toolbox } from './toolbox';

const LAST_ANSWERS_MS = 1000;
const QUESTION_MS = 5 * 60_000;

/** What all the transports of one server share. */
export class Service {
  readonly executor: Executor;
  readonly logger: Logger;
  readonly limits: Limits;
  readonly info: { name: string; version: string };
  readonly instructions: string | undefined;
  readonly inFlight = new InFlight();
  readonly backlog: Backlog;
  readonly toolbox: Toolbox;
  readonly pushedQuestions: PushedQuestions;
  readonly parkedCalls: ParkedCalls<ToolResult>;
  /** Those of callers that speak plain HTTP. */
  readonly parkedHttpCalls: ParkedCalls<Reply>;
  /** Present under `dynamic`. */
  readonly changes: ToolChanges | undefined;

  constructor(source: Registry | Executor, options: HttpOptions) {
    refuseMisspelled(options, ['authenticator', 'allowedHosts', 'allowedOrigins', 'tags', 'readOnly']);
    const { name = 'x-scan', version = '1.0.0', logLevel } = options;
    const logger = options.logger ?? (logLevel && createLogger(options));
    this.executor = executorOf(source, { ...options, logger });
    this.logger = logger ?? this.executor.logger;
    this.limits = limitsOf(options);
    this.backlog = new Backlog(this.limits.maxUnreadBytes, this.logger);
    this.info = { name, version };
    this.instructions = options.instructions;
    this.toolbox = new Toolbox(this.executor, options, this.inFlight);
    const { maxSessions, sessionIdleMs } = this.limits;
    const approvalMs = options.approvalTimeoutMs === 0 ? Infinity : (options.approvalTimeoutMs ?? 0);
    const questionMs = Math.min(sessionIdleMs, Math.max(QUESTION_MS, approvalMs));
    this.pushedQuestions = new PushedQuestions(new MemoryTickets(maxSessions, questionMs), options.relay);
    this.parkedCalls = new ParkedCalls(new MemoryTickets(maxSessions, questionMs), options.relay);
    this.parkedHttpCalls = new ParkedCalls(new MemoryTickets(maxSessions, questionMs), options.relay);
    this.changes = options.dynamic
      ? new ToolChanges(this.executor.registry, this.toolbox, this.logger)
      : undefined;
  }

  get capabilities(): { tools: { listChanged: boolean } } {
    return { tools: { listChanged: this.changes !== undefined } };
  }

  /** For what an SDK reports: nearly always a client's mistake, of which that client has been told. */
  readonly logProtocolError = (error: Error): void => this.logger.debug({}, `MCP: ${error.message}`);

  /** Waits for running calls and jobs, and cancels those that outlast the grace. Either way they are answered. */
  async drain(): Promise<void> {
    // No answer can arrive any more.
    this.pushedQuestions.close();
    this.parkedCalls.close();
    this.parkedHttpCalls.close();
    const graceMs = this.limits.shutdownGraceMs;
    const dueAt = Date.now() + graceMs;
    await Promise.all([this.inFlight.idle(graceMs), this.executor.finishJobs(graceMs)]);
    // One of the last calls may have started another job.
    await this.executor.finishJobs(Math.max(0, dueAt - Date.now()));
    this.toolbox.cancelAll(
      new ModuleError('EXECUTION_CANCELLED', 'The server shut down before the call had finished.'),
    );
    await this.inFlight.idle(LAST_ANSWERS_MS);
    // An SDK takes a few more microtasks to write the last result.
    await new Promise((resume) => setTimeout(resume));
    await this.executor.flush();
  }
}
