import { INVALID_PARAMS, RpcError } from '../../tools/rpc-error';
import { principalOf, type Caller } from '../caller';
import { OpenQuestion } from './open-question';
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

const REFUSED_STATE =
  'The requestState is unknown, spent or expired, or belongs to another caller, tool or arguments. ' +
  'The answer was not used.';

/**
 * Asks clients of revision 2026-07-28, which answer by repeating their request. To run the module again would
 * repeat what it did before its question, so the call is parked, and `requestState` is the ticket to it.
 */
export class ParkedCalls<Result> {
  constructor(private readonly tickets: Tickets<{ call: ResumableCall<Result>; question: OpenQuestion }>) {}

  begin(request: CallRequest, start: StartCall<Result>): Promise<Result | InputRequired> {
    // Taken first, since the call may change its inputs.
    const binding = bindingOf(request);
    return this.#follow(new ResumableCall(start, request), request, binding);
  }

  /** A question to which `replyTo` gives nothing is asked again. */
  async resume(
    request: CallRequest,
    state: string,
    replyTo: (key: string) => unknown,
  ): Promise<Result | InputRequired> {
    const binding = bindingOf(request);
    const parked = await this.tickets.spend(state, binding);
    if (!parked) throw new RpcError(INVALID_PARAMS, REFUSED_STATE, { reason: 'invalid_request_state' });
    const { call, question } = parked;
    const reply = replyTo(question.key);
    if (reply === undefined) call.ask(question);
    else question.settle(reply);
    return this.#follow(call, request, binding);
  }

  close(): void {
    this.tickets.close();
  }

  async #follow(call: ResumableCall<Result>, round: Round, binding: string): Promise<Result | InputRequired> {
    for (;;) {
      const step = await call.next(round);
      if (!(step instanceof OpenQuestion)) return step;
      const requestState = this.tickets.issue(binding, { call, question: step }, () => {
        step.expire();
        call.abandon();
      });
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
    throw error instanceof RangeError ? new RpcError(INVALID_PARAMS, 'The arguments are nested too deeply.') : error;
  }
}

/** A client in another language may write the same arguments in another order. */
function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
