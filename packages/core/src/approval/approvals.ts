import { ModuleError } from '../errors/module-error';
import { CallerShares } from '../limits/caller-shares';
import { Deadline } from '../limits/deadline';
import { elicitWithin } from '../limits/elicit-within';
import { limitOf } from '../limits/limit-of';
import type { Inputs, Module, ModuleContext } from '../module/module';
import { isRecord } from '../records';
import type { ApprovalHandler } from './approval-handler';
import { approvalQuestion } from './approval-question';

export interface ApprovalOptions {
  /** Ask before each destructive call, or each one that is not read-only, as well as where it is demanded. */
  approve?: 'destructive' | 'writes';
  /** Who is asked. The default is the caller's user, through `context.elicit`. */
  approvalHandler?: ApprovalHandler;
  /** How long an answer may take. The call's own time stands still. The default is 300,000; 0 is no limit. */
  approvalTimeoutMs?: number;
}

const askUser: ApprovalHandler = async ({ message, context }) =>
  (await context.elicit({ message })).action === 'accept';

/** Knows which modules need a person's yes, and gets it. */
export class Approvals {
  readonly #scope: ApprovalOptions['approve'];
  readonly #handler: ApprovalHandler;
  readonly #timeoutMs: number;
  readonly #shares: CallerShares;

  /** A call that waits for a yes is one of the `maxCalls` that may be in flight. */
  constructor(
    { approve, approvalHandler = askUser, approvalTimeoutMs = 300_000 }: ApprovalOptions,
    maxCalls: number,
  ) {
    if (![undefined, 'destructive', 'writes'].includes(approve)) {
      throw new ModuleError('CONFIG_INVALID', `approve must be destructive or writes, not ${approve}.`);
    }
    this.#scope = approve;
    this.#handler = approvalHandler;
    this.#timeoutMs = limitOf('approvalTimeoutMs', approvalTimeoutMs);
    this.#shares = new CallerShares(maxCalls);
  }

  areNeededFor({ annotations: { requiresApproval, destructive, readonly } }: Module): boolean {
    if (requiresApproval || !this.#scope) return requiresApproval;
    return destructive || (this.#scope === 'writes' && !readonly);
  }

  /** Returns only on a yes. */
  async obtain(module: Module, inputs: Inputs, context: ModuleContext): Promise<void> {
    const question = approvalQuestion(module, inputs, context);
    const giveBack = this.#shares.take(context);
    if (!giveBack) throw tooManyOpen(module.id);
    const wait = new Deadline(module.id, this.#timeoutMs, context.signal);
    const asking = { ...context, signal: wait.signal, elicit: elicitWithin(wait, context) };
    const decision: unknown = await wait
      .run(() => this.#handler({ ...question, module, context: asking }))
      .catch((cause: unknown) => {
        context.signal.throwIfAborted();
        throw unanswered(module.id, cause, wait.signal.aborted);
      })
      .finally(() => {
        wait.release();
        giveBack();
      });

    const { approved, reason } = isRecord(decision) ? decision : { approved: decision, reason: undefined };
    if (approved === true) return;
    const why = typeof reason === 'string' ? ` ${reason}` : '';
    throw new ModuleError('APPROVAL_DENIED', `${module.id} was not approved, and did not run.${why}`, {
      details: { reason: 'declined' },
    });
  }
}

function tooManyOpen(id: string): ModuleError {
  const message = `${id} did not run, since too many of your calls are waiting for approval. The maxConcurrentCalls option sets the limit.`;
  return new ModuleError('RATE_LIMITED', message, {
    aiGuidance: 'Have the open questions answered, or wait until they expire, and then call again.',
  });
}

function unanswered(id: string, cause: unknown, timedOut: boolean): ModuleError {
  const code = cause instanceof ModuleError ? cause.code : undefined;
  if (timedOut || code === 'ELICITATION_TIMEOUT') {
    return new ModuleError('APPROVAL_TIMEOUT', `${id} was not approved in time, and did not run.`);
  }
  const isUnavailable = code === 'ELICITATION_UNAVAILABLE';
  const why = isUnavailable
    ? (cause as ModuleError).message
    : "Asking failed; the server's log has the cause.";
  return new ModuleError('APPROVAL_DENIED', `${id} needs approval, and did not run. ${why}`, {
    details: { reason: isUnavailable ? 'cannot_ask' : 'failed' },
    aiGuidance: 'The tool needs approval, and nobody could be asked. Tell the user so.',
    ...(!isUnavailable && { cause }),
  });
}
