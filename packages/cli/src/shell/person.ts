import { ModuleError, type Answer, type ApprovalHandler, type Question } from '@x/core';
import { UsageError } from '../cli-error';
import { printable } from '../text/printable';
import { readValue } from './read-value';
import { SchemaView } from './schema-view';

/** Gives the typed line, null where the person ends the input, and nothing where there is no terminal. */
export type Prompt = (text: string) => Promise<string | null | undefined>;

/** Whoever typed the command, as the executor and a module ask them things. */
export class Person {
  /** Set by `--yes`. It approves calls, and answers no question of a module's own. */
  approvesAll = false;

  constructor(private readonly prompt: Prompt) {}

  readonly approve: ApprovalHandler = async ({ message }) =>
    this.approvesAll || isYes(await this.#ask(`${message}\nRun it? [y/N] `, ' Add --yes to approve it.'));

  readonly elicit = async ({ message, schema = {} }: Question): Promise<Answer> => {
    const form = new SchemaView(schema);
    if (!form.names.length) {
      const line = await this.#ask(`${message} [y/N] `);
      if (line === null) return { action: 'cancel' };
      return { action: isYes(line) ? 'accept' : 'decline' };
    }

    const answers: [string, unknown][] = [];
    for (const [index, name] of form.names.entries()) {
      const answer = await this.#askField(form, name, index ? '' : `${message}\n`);
      if (!answer) return { action: 'cancel' };
      if (answer.value !== undefined) answers.push([name, answer.value]);
    }
    return { action: 'accept', content: Object.fromEntries(answers) };
  };

  /** Asks until the answer fits. */
  async #askField(form: SchemaView, name: string, lead: string): Promise<{ value: unknown } | undefined> {
    const view = form.property(name);
    const line = await this.#ask(`${lead}${name} (${(view.choices ?? view.types).join('|')}): `);
    if (line === null) return undefined;
    const fallback = view.keyword('default');
    if (!line && (fallback !== undefined || !form.requires(name))) return { value: fallback };
    try {
      if (!line) throw new UsageError('It is required.');
      if (view.isSwitch && /^(y|yes|n|no)$/i.test(line)) return { value: isYes(line) };
      return { value: readValue([line], view, '.') };
    } catch (error) {
      if (error instanceof UsageError) return this.#askField(form, name, `${error.message}\n`);
      throw error;
    }
  }

  async #ask(text: string, advice = ''): Promise<string | null> {
    const line = await this.prompt(printable(text));
    if (line !== undefined) return line?.trim() ?? null;
    throw new ModuleError('ELICITATION_UNAVAILABLE', `There is no terminal to ask on.${advice}`);
  }
}

function isYes(line: string | null): boolean {
  return /^y(es)?$/i.test(line ?? '');
}
