import { brand } from '../brand';
import { isRecord } from '../records';
import { toJsonText, wellFormedJson } from '../schema/json/json-value';
import { portableContent, type Content } from './content';
import { keepDigits } from './keep-digits';

export type { Content };

/** The status and headers of a route's response. */
export interface HttpDetails {
  status: number;
  headers: Record<string, string>;
}

/** The parts of a `ModuleResult`. */
export interface ModuleResultInit {
  /** The value that `executor.call` gives. */
  output?: unknown;
  /** What an agent is shown. Without it, the output is shown as JSON, or as it is when it is text. */
  content?: readonly Content[];
  /** Whether the output is JSON data, as opposed to text or bytes. By default, all but text is. */
  structured?: boolean;
  http?: HttpDetails;
  /** Where the output is only a part of the whole, a sentence that says why. Agents are shown it. */
  incomplete?: string;
}

let givenContent: (result: ModuleResult) => readonly Content[] | undefined;

/**
 * A module's output, with what travels beside it. Return one to show images or other rich content.
 *
 * @example
 * return new ModuleResult({ content: [{ type: 'image', contentType: 'image/png', base64 }] });
 */
export class ModuleResult {
  static {
    brand(this, 'ModuleResult');
    // A result from another copy of this package has no such field.
    givenContent = (result) => (#given in result ? result.#given : (result as ModuleResult).content);
  }

  readonly output: unknown;
  readonly structured: boolean;
  readonly http: HttpDetails | undefined;
  readonly incomplete: string | undefined;
  readonly #given: readonly Content[] | undefined;
  #shown: readonly Content[] | undefined;

  constructor({ output, content, structured, http, incomplete }: ModuleResultInit) {
    this.output = output;
    this.structured = structured ?? (output !== undefined && typeof output !== 'string');
    this.http = http;
    this.incomplete = incomplete;
    this.#given = content;
  }

  /** What an agent is shown. Throws where the output cannot be written as JSON. */
  get content(): readonly Content[] {
    return (this.#shown ??= (this.#given ?? contentOf(this.output)).map(portableContent));
  }

  /** This result with other data as its output. Its text is made anew where the data differs, and its files stay. */
  withData(output: unknown): ModuleResult {
    return reviser(this)(output, true);
  }
}

function contentOf(output: unknown): Content[] {
  if (typeof output === 'string') return [{ type: 'text', text: output }];
  const json = toJsonText(output);
  return json === undefined ? [] : [{ type: 'text', text: wellFormedJson(json) }];
}

/**
 * Call it before a schema or a hook sees a result's output, which they may change in place. It gives the function
 * that makes a result of what they leave. No content of that result shows what they took out.
 */
export function reviser(old: ModuleResult): (output: unknown, structured?: boolean) => ModuleResult {
  const { http, incomplete } = old;
  const given = givenContent(old);
  if (!given) {
    return (output, structured = output === old.output ? old.structured : undefined) =>
      new ModuleResult({ output, structured, http, incomplete });
  }

  const before = jsonOrNull(old.output);
  const oldKeys = isRecord(old.output) ? Object.keys(old.output) : [];
  const file = given.find(
    (part) => isFile(old.output) && 'base64' in part && part.base64 === old.output.base64,
  );
  return (output, structured) => {
    const revised = (content: readonly Content[] | undefined, isData = structured): ModuleResult =>
      new ModuleResult({ output, structured: isData, content, http, incomplete });
    const json = jsonOrNull(output);
    if (json === null) return revised(undefined);
    if (json === before) return revised(given, structured ?? old.structured);
    if (file && isFile(output)) {
      const { contentType, base64 } = output;
      return revised([{ ...file, contentType, base64 } as Content], structured ?? old.structured);
    }
    if (json === undefined || typeof output === 'string') return revised(undefined);

    const source = given.flatMap((part) => (part.type === 'text' ? part.text : []))[0];
    const text = source && before && writesSame(source, before) ? keepDigits(json, source) : json;
    // The files beside an output stay where it is edited, and go where it is replaced or they are taken out of it.
    const isEdited = isRecord(output) && oldKeys.some((key) => key in output);
    const files = given.filter(
      (part) =>
        isEdited && 'base64' in part && (!before?.includes(part.base64) || json.includes(part.base64)),
    );
    return revised([{ type: 'text', text: wellFormedJson(text) }, ...files]);
  };
}

function isFile(output: unknown): output is { contentType: string; base64: string } {
  return isRecord(output) && typeof output.contentType === 'string' && typeof output.base64 === 'string';
}

/** An output may hold itself until a schema or a hook has mended it. */
function jsonOrNull(output: unknown): string | undefined | null {
  try {
    return toJsonText(output);
  } catch {
    return null;
  }
}

/** Whether a text is another spelling of this JSON. It may hold digits that a number has lost. */
export function writesSame(text: string, json: string): boolean {
  try {
    return text === json || JSON.stringify(JSON.parse(text)) === json;
  } catch {
    return false;
  }
}

export function resultOf(returned: unknown): ModuleResult {
  return returned instanceof ModuleResult ? returned : new ModuleResult({ output: returned });
}
