import type { Context } from '@x/core';
import type { Relay } from '@x/core/internal';
import { principalOf, type Caller } from '../caller';
import type { Message } from '../messages';
import { OpenQuestion } from './open-question';
import { OtherCopies } from './other-copies';
import type { Tickets } from './tickets';

interface Response extends Pick<Message, 'result' | 'error'> {
  ticket: string;
  binding: string;
}

/**
 * Asks older clients: a request on the call's own stream, whose id is a ticket. The SDK's own requests count
 * from zero on each connection, so the POST that answers one could not be traced to its call.
 */
export class PushedQuestions {
  readonly #copies: OtherCopies<Response, boolean>;

  constructor(
    private readonly tickets: Tickets<OpenQuestion>,
    relay?: Relay,
  ) {
    this.#copies = new OtherCopies(relay, (response) => this.#take(response));
  }

  /** Runs a call that may ask. What is unanswered at its end is withdrawn, so that the client closes the form. */
  async during<Result>(
    caller: Caller,
    send: (message: Message) => void,
    call: (elicit: Context['elicit']) => Promise<Result>,
  ): Promise<Result> {
    const asked = new Map<string, OpenQuestion>();
    let ended = false;
    const withdraw = (requestId: string, question: OpenQuestion): void => {
      send({ jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId } });
      question.expire();
    };
    const ask = (question: OpenQuestion): void => {
      if (ended) return question.fail('The call has ended.');
      const expire = (): void => withdraw(id as string, question);
      const id = this.tickets.issue(caller, bindingOf(caller), question, expire, this.#copies.ticketSuffix);
      if (id === undefined) return question.turnAway();
      asked.set(id, question);
      send({ jsonrpc: '2.0', id, ...question.request });
    };
    try {
      return await call((given) => {
        const question = new OpenQuestion(given);
        ask(question);
        return question.answer;
      });
    } finally {
      ended = true;
      for (const [id, question] of asked) if (this.tickets.revoke(id)) withdraw(id, question);
    }
  }

  /** Takes a client's response, and says whether a question to this very caller was waiting for it. */
  async answer({ id, result, error }: Message, caller: Caller): Promise<boolean> {
    const ticket = String(id);
    const response = { ticket, binding: bindingOf(caller), result, error };
    if (!this.#copies.issued(ticket)) return this.#take(response);
    return (await this.#copies.send(ticket, response)) ?? false;
  }

  close(): void {
    this.tickets.close();
    this.#copies.close();
  }

  async #take({ ticket, binding, result, error }: Response): Promise<boolean> {
    const question = await this.tickets.spend(ticket, binding);
    if (error) question?.fail(`The client could not ask its user: ${error.message}`);
    else question?.settle(result);
    return question !== undefined;
  }
}

function bindingOf(caller: Caller): string {
  return JSON.stringify([principalOf(caller), caller.request?.headers['mcp-session-id']]);
}
