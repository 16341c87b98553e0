import { stripVTControlCharacters } from 'node:util';

const KEPT_WRITES = 200;
const SHOWN_LINES = 40;
const MAX_WRITE_LENGTH = 10_000;
/** A reason for exiting is among the last things that an app prints. */
const WRITES_BEFORE_EXIT = 5;
const COMPLAINT = /error|fatal|fail|can(no|')t|could not|unable|missing|invalid|required|must|not set/i;

/** The last of what an app has printed while it loads. */
export class AppOutput {
  readonly #writes: string[] = [];

  record(text: string): void {
    this.#writes.push(text.slice(0, MAX_WRITE_LENGTH));
    if (this.#writes.length > KEPT_WRITES) this.#writes.shift();
  }

  tail(): string {
    const lines = stripVTControlCharacters(this.#writes.join('')).trimEnd().split('\n');
    return lines.slice(-SHOWN_LINES).join('\n');
  }

  /** What it said last, or better, what it complained of last. Stack traces and rules are left out. */
  lastWords(): string | undefined {
    const recent = this.#writes
      .slice(-WRITES_BEFORE_EXIT)
      .map((text) =>
        stripVTControlCharacters(text)
          .replace(/^(\s+at .*|\W*)(\n|$)/gm, '')
          .trim(),
      )
      .filter(Boolean);
    const complaints = recent.filter((text) => COMPLAINT.test(text));
    return complaints.length ? complaints.join('\n') : recent.at(-1);
  }
}
