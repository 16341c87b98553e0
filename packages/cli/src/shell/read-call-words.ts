import type { Module } from '@x/core';
import { routeOf } from '@x/scanner';
import { YIELDING_FLAGS, type CallRequest } from '../arguments/split-call';
import { UsageError } from '../cli-error';
import { didYouMean } from '../text/did-you-mean';
import { findField, listFields, unnamedField, type Field } from './find-field';
import { SchemaView } from './schema-view';

/** What the words after a module's name say, now that its schema is known. */
export interface CallWords extends Pick<CallRequest, 'input' | 'yes' | 'raw'> {
  /** By the field's path, with one text for each use of its flag. */
  given: Map<string, Field & { texts: string[] }>;
  warnings: string[];
}

export function readCallWords(request: CallRequest, module: Module): CallWords {
  return new WordReader(request, module).read();
}

class WordReader {
  readonly #root: SchemaView;
  readonly #result: CallWords;
  #queue: string[] = [];

  constructor(
    private readonly request: CallRequest,
    private readonly module: Module,
  ) {
    const { input, yes, raw } = request;
    this.#root = new SchemaView(module.inputSchema);
    this.#result = { input, yes, raw, given: new Map(), warnings: [] };
  }

  read(): CallWords {
    const { taken, words, inputWords } = this.request;
    const shared = taken.find(
      (flag) => flag.startsWith('--') && findField(flag.replace(/^--(no-)?/, ''), this.#root),
    );
    if (shared) {
      throw new UsageError(
        `${shared} is both a flag of x-scan and an input of ${this.module.id}. ` +
          'Put the flag before the ID, or the input after --.',
      );
    }
    for (this.#queue = [...words]; this.#queue.length;) this.#readFlag(true);
    for (this.#queue = [...inputWords]; this.#queue.length;) this.#readFlag(false);
    return this.#result;
  }

  #readFlag(mayBeOurs: boolean): void {
    const word = this.#queue.shift() ?? '';
    const [, name, inline] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (name === undefined) {
      throw new UsageError(
        `Expected a flag such as --name, but got ${JSON.stringify(word)}. ${this.#seeHelp}`,
      );
    }
    const field = findField(name, this.#root);
    const isStdin = name === 'input' && (inline ?? this.#queue[0]) === '-';
    if (mayBeOurs && (isStdin || !field) && YIELDING_FLAGS.includes(`--${name}`)) {
      this.#readOwn(name, inline);
      return;
    }

    const negated = !field && name.startsWith('no-') && findField(name.slice(3), this.#root);
    if (
      negated &&
      inline === undefined &&
      (!negated.view.types.length || negated.view.types.includes('boolean'))
    ) {
      this.#give(negated, 'false');
      return;
    }
    const target = field ?? this.#unnamed(name);
    this.#give(target, inline ?? this.#valueFor(name, target));
  }

  #readOwn(name: string, inline: string | undefined): void {
    if (name === 'input') {
      this.#result.input = inline ?? this.#valueFor(name);
    } else if (name === 'yes' || name === 'raw') {
      if (inline !== undefined)
        throw new UsageError(`--${name} takes no value. Give it alone, or leave it out.`);
      this.#result[name] = true;
    } else {
      throw new UsageError(
        `${this.module.id} has no input ${name}. Put x-scan's --${name} before the ID, or an input after --.`,
      );
    }
  }

  /** Only two dashes start a flag here, so `-5` and `-createdAt` are values. */
  #valueFor(name: string, field?: Field): string {
    const [next] = this.#queue;
    const hasValue = next !== undefined && !next.startsWith('--');
    const { types = ['string'], isSwitch = false } = field?.view ?? {};
    if (hasValue && (!isSwitch || /^(true|false|null)$/i.test(next))) return this.#queue.shift() ?? '';
    if (hasValue)
      throw new UsageError(`--${name} takes true, false or nothing, not ${JSON.stringify(next)}.`);
    if (!types.length || types.includes('boolean')) return 'true';
    throw new UsageError(`--${name} needs a value. Write one that looks like a flag as --${name}=value.`);
  }

  /** A route whose inputs are not all known passes on any argument. */
  #unnamed(name: string): Field {
    const { id } = this.module;
    const flags = [
      ...listFields(this.#root).map(({ path }) => path.join('.')),
      'input',
      'yes',
      'raw',
      'help',
    ];
    const advice = didYouMean(name, flags).replace('mean ', 'mean --');
    const isOpen = this.#root.isOpen || Boolean(routeOf(this.module)?.open.length);
    if (!isOpen) throw new UsageError(`${id} has no input --${name}.${advice || ` ${this.#seeHelp}`}`);
    this.#result.warnings.push(
      `--${name} is not a known input of ${id}, and is passed on as it is.${advice}`,
    );
    return unnamedField(name, this.#root);
  }

  #give(field: Field, text: string): void {
    const key = JSON.stringify(field.path);
    const { given } = this.#result;
    given.set(key, { ...field, texts: [...(given.get(key)?.texts ?? []), text] });
  }

  get #seeHelp(): string {
    return `See x-scan call ${this.module.id} --help.`;
  }
}
