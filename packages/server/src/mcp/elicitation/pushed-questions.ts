import type { Context } from '@x/core';
import { principalOf, type Caller } from '../caller';
import type { Message } from '../messages';
import { OpenQuestion } from './open-question';
import type { Tickets } from './tickets';

/**
 * Asks older clients: a request on the call's own stream, whose id is a ticket. The SDK's own requests count
 * from zero on each connection, so the POST that answers one could not be traced to its call.
 */
export class PushedQuestions {
  constructor(private readonly tickets: Tickets<OpenQuestion>) {}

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
      const id = this.tickets.issue(bindingOf(caller), question, () => withdraw(id as string, question));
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
    const question = await this.tickets.spend(String(id), bindingOf(caller));
    if (error) question?.fail(`The client could not ask its user: ${error.message}`);
    else question?.settle(result);
    return question !== undefined;
  }

  close(): void {
    this.tickets.close();
  }
}

function bindingOf(caller: Caller): string {
  return JSON.stringify([principalOf(caller), caller.request?.headers['mcp-session-id']]);
}
