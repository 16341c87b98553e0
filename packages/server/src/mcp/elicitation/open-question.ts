import { defineModule, ModuleError, type Answer, type JsonSchema, type Question } from '@x/core';

const YES_OR_NO: JsonSchema = { type: 'object', properties: {} };

/** Whether a client can show a form. One that names no mode can. */
export function showsForms(clientCapabilities: unknown): boolean {
  const modes = (clientCapabilities as { elicitation?: Record<string, unknown> } | undefined)?.elicitation;
  return !!modes && (modes.form !== undefined || modes.url === undefined);
}

/** One `context.elicit()`, from when it is asked until it is answered or given up. */
export class OpenQuestion {
  readonly answer: Promise<Answer>;
  #resolve!: (answer: Answer) => void;
  #reject!: (error: unknown) => void;

  constructor(private readonly question: Question) {
    this.answer = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    // A module may have stopped waiting, and an unhandled rejection would end the host's process.
    this.answer.catch(() => undefined);
  }

  /** What the question goes by among `inputRequests`. */
  get key(): string {
    const title = this.question.schema?.title;
    return typeof title === 'string' ? title : 'question';
  }

  get request(): { method: 'elicitation/create'; params: Record<string, unknown> } {
    const { message, schema } = this.question;
    return {
      method: 'elicitation/create',
      params: { message, requestedSchema: { ...YES_OR_NO, ...schema } },
    };
  }

  /** Takes what the client sent as its answer. */
  settle(reply: unknown): void {
    toAnswer(reply, this.question).then(this.#resolve, this.#reject);
  }

  /** The client could not show it, or the server could not wait for it. */
  fail(message: string): void {
    this.#reject(new ModuleError('ELICITATION_UNAVAILABLE', message));
  }

  turnAway(): void {
    this.fail(
      'The server is shutting down, or too many questions are open. The maxSessions option sets the limit.',
    );
  }

  expire(): void {
    this.#reject(new ModuleError('ELICITATION_TIMEOUT', 'The user did not answer in time.'));
  }
}

async function toAnswer(reply: unknown, { schema }: Question): Promise<Answer> {
  const { action, content } = (reply ?? {}) as Partial<Record<keyof Answer, unknown>>;
  if (action === 'decline' || action === 'cancel') return { action };
  if (action !== 'accept') throw unfit('its action must be accept, decline or cancel');
  if (!schema) return { action };

  // A form is checked as the inputs of a module are.
  const inputSchema = { ...YES_OR_NO, ...schema };
  const form = defineModule({ id: 'form', description: 'A form', inputSchema, execute: () => undefined });
  const checked = await form.validateInputs(content ?? {});
  if (!checked.issues) return { action, content: checked.value as Answer['content'] };
  throw unfit(checked.issues.map(({ path, message }) => `${path} ${message}`.trim()).join('; '));
}

function unfit(reason: string): ModuleError {
  return new ModuleError('GENERAL_INVALID_INPUT', `The answer does not fit the question: ${reason}.`, {
    aiGuidance: "The user's answer could not be used. Tell the user why, and call again if they wish.",
  });
}
