import type { Relay } from '@x/core/internal';
import { INVALID_PARAMS, RpcError } from '../../protocol/rpc-error';
import { principalOf, type Caller } from '../caller';
import { OpenQuestion } from './open-question';
import { OtherCopies } from './other-copies';
import { ResumableCall, type Round, type StartCall } from './resumable-call';
import type { Tickets } from './tickets';

/** A `tools/call`, be it the first or a retry. */
interface CallRequest extends Round {
  caller: Caller;
  name: string;
  inputs: unknown;
}

interface InputRequired {
  resultType: 'input_required';
  inputRequests: Record<string, OpenQuestion['request']>;
  requestState: string;
}

/** A client's replies by the key of their question, or one for whichever question is open. */
type Replies = { byKey: Record<string, unknown> } | { toAny: unknown };

interface Retry {
  state: string;
  binding: string;
  replies: Replies;
}

/** It is empty where the ticket is no good. */
interface Resumed<Result> {
  step?: Result | InputRequired;
}

const REFUSED_STATE =
  'The requestState is unknown, spent or expired, or belongs to another caller, tool or arguments. ' +
  'The answer was not used.';

/**
 * Asks clients of revision 2026-07-28, which answer by repeating their request. To run the module again would
 * repeat what it did before its question, so the call is parked, and `requestState` is the ticket to it.
 */
export class ParkedCalls<Result> {
  readonly #copies: OtherCopies<Retry, Resumed<Result>>;

  constructor(
    private readonly tickets: Tickets<{
      call: ResumableCall<Result>;
      question: OpenQuestion;
      caller: Caller;
    }>,
    relay?: Relay,
  ) {
    this.#copies = new OtherCopies(relay, (retry, round) => this.#resume(retry, round));
  }

  begin(request: CallRequest, start: StartCall<Result>): Promise<Result | InputRequired> {
    // Taken first, since the call may change its inputs.
    const binding = bindingOf(request);
    return this.#follow(new ResumableCall(start, request), request, request.caller, binding);
  }

  /** A question that gets no reply is asked again. */
  async resume(request: CallRequest, state: string, replies: Replies): Promise<Result | InputRequired> {
    const retry = { state, binding: bindingOf(request), replies };
    const resumed = await (this.#copies.issued(state)
      ? this.#copies.send(state, retry, request)
      : this.#resume(retry, request));
    if (resumed?.step !== undefined) return resumed.step;
    throw new RpcError(INVALID_PARAMS, REFUSED_STATE, { reason: 'invalid_request_state' });
  }

  close(): void {
    this.tickets.close();
    this.#copies.close();
  }

  async #resume({ state, binding, replies }: Retry, round: Round): Promise<Resumed<Result>> {
    const parked = await this.tickets.spend(state, binding);
    if (!parked) return {};
    const { call, question, caller } = parked;
    const reply =
      'byKey' in replies ? new Map(Object.entries(replies.byKey)).get(question.key) : replies.toAny;
    if (reply === undefined) call.ask(question);
    else question.settle(reply);
    return { step: await this.#follow(call, round, caller, binding) };
  }

  async #follow(
    call: ResumableCall<Result>,
    round: Round,
    caller: Caller,
    binding: string,
  ): Promise<Result | InputRequired> {
    for (;;) {
      const step = await call.next(round);
      if (!(step instanceof OpenQuestion)) return step;
      const expire = (): void => {
        step.expire();
        call.abandon();
      };
      const requestState = this.tickets.issue(
        caller,
        binding,
        { call, question: step, caller },
        expire,
        this.#copies.ticketSuffix,
      );
      if (requestState !== undefined) {
        return { resultType: 'input_required', inputRequests: { [step.key]: step.request }, requestState };
      }
      step.turnAway();
    }
  }
}

function bindingOf({ caller, name, inputs = {} }: CallRequest): string {
  try {
    return JSON.stringify([principalOf(caller), name, inputs], withSortedKeys);
  } catch (error) {
    // This runs before the executor's own limit on nesting.
    throw error instanceof RangeError
      ? new RpcError(INVALID_PARAMS, 'The arguments are nested too deeply.')
      : error;
  }
}

/** A client in another language may write the same arguments in another order. */
function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
