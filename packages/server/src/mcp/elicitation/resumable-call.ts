import type { Context } from '@x/core';
import { OpenQuestion } from './open-question';

/** What one request lends to the call while it waits for it. */
export type Round = Pick<Context, 'signal'> & Partial<Pick<Context, 'reportProgress'>>;

export type StartCall<Result> = (
  context: Pick<Context, 'signal' | 'reportProgress' | 'elicit'>,
) => Promise<Result>;

/** A running call that outlives the request which began it, and is followed by one request after another. */
export class ResumableCall<Result> {
  readonly #controller = new AbortController();
  readonly #questions = new Set<OpenQuestion>();
  readonly #unasked: OpenQuestion[] = [];
  readonly #result: Promise<Result>;
  #round: Round | undefined;
  #onQuestion: (() => void) | undefined;
  #ended = false;

  constructor(start: StartCall<Result>, first: Round) {
    this.#round = first;
    if (first.signal.aborted) this.abandon();
    this.#result = start({
      signal: this.#controller.signal,
      reportProgress: (progress) => this.#round?.reportProgress?.(progress),
      elicit: (given) => {
        const question = new OpenQuestion(given);
        if (this.#ended) question.fail('The call has ended.');
        else this.ask(question);
        return question.answer;
      },
    }).finally(() => {
      this.#ended = true;
      this.#unasked.length = 0;
      // A module that has run out of time is still there, and a late answer must not wake it.
      for (const question of this.#questions) question.expire();
    });
  }

  /** Questions are put one at a time, in order. */
  ask(question: OpenQuestion): void {
    if (this.#ended) return question.expire();
    this.#questions.add(question);
    this.#unasked.push(question);
    this.#onQuestion?.();
  }

  /** Follows the call to its next question, or to its result. */
  async next(round: Round): Promise<OpenQuestion | Result> {
    this.#round = round;
    if (round.signal.aborted) this.abandon();
    round.signal.addEventListener('abort', this.abandon);
    try {
      if (!this.#unasked.length) {
        await Promise.race([this.#result, new Promise<void>((wake) => (this.#onQuestion = wake))]);
      }
      return this.#unasked.shift() ?? (await this.#result);
    } finally {
      round.signal.removeEventListener('abort', this.abandon);
      this.#round = undefined;
    }
  }

  readonly abandon = (): void => this.#controller.abort();
}
