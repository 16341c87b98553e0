import { brand } from '../brand';
import { toJsonText } from '../schema/json/json-value';

/** One piece of what an agent is shown. */
export type Content =
  | { type: 'text'; text: string }
  | { type: 'image' | 'audio'; contentType: string; base64: string }
  | { type: 'resource'; uri: string; contentType: string; text: string }
  | { type: 'resource'; uri: string; contentType: string; base64: string };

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

/**
 * A module's output, with what travels beside it. Return one to show images or other rich content.
 *
 * @example
 * return new ModuleResult({ content: [{ type: 'image', contentType: 'image/png', base64 }] });
 */
export class ModuleResult {
  static {
    brand(this, 'ModuleResult');
  }

  readonly output: unknown;
  readonly structured: boolean;
  readonly http: HttpDetails | undefined;
  readonly incomplete: string | undefined;
  readonly #given: readonly Content[] | undefined;
  #derived: readonly Content[] | undefined;

  constructor({ output, content, structured, http, incomplete }: ModuleResultInit) {
    this.output = output;
    this.structured = structured ?? (output !== undefined && typeof output !== 'string');
    this.http = http;
    this.incomplete = incomplete;
    this.#given = content;
  }

  /** What an agent is shown. Throws where the output cannot be written as JSON. */
  get content(): readonly Content[] {
    return this.#given ?? (this.#derived ??= contentOf(this.output));
  }

  /** This result with other data as its output. Content that was given stays. */
  withData(output: unknown): ModuleResult {
    const { http, incomplete } = this;
    return new ModuleResult({ output, structured: true, content: this.#given, http, incomplete });
  }
}

function contentOf(output: unknown): Content[] {
  const text = typeof output === 'string' ? output : toJsonText(output);
  return text === undefined ? [] : [{ type: 'text', text }];
}

export function resultOf(returned: unknown): ModuleResult {
  return returned instanceof ModuleResult ? returned : new ModuleResult({ output: returned });
}
