import { openSync } from 'node:fs';
import { createInterface, type Interface } from 'node:readline';
import { isatty, ReadStream } from 'node:tty';

const TERMINAL = process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty';

/** The person at the terminal. A pipe on stdin is never taken for their answer. */
export class Keyboard {
  #source: { stream: ReadStream; reader: Interface; lines: AsyncIterator<string, undefined> } | undefined;

  /** Gives the line that was typed, null for Ctrl-D, and nothing where nobody would see the prompt. */
  async ask(prompt: string): Promise<string | null | undefined> {
    this.#source ??= isatty(2) ? open() : undefined;
    if (!this.#source) return undefined;
    process.stderr.write(prompt);
    const { value = null } = await this.#source.lines.next();
    if (value === null) process.stderr.write('\n');
    return value;
  }

  close(): void {
    this.#source?.reader.close();
    this.#source?.stream.destroy();
  }
}

function open() {
  const stream = openTerminal();
  if (!stream) return undefined;
  // The terminal does the editing, so that Ctrl-C stays a signal.
  const reader = createInterface({ input: stream, terminal: false });
  return { stream, reader, lines: reader[Symbol.asyncIterator]() };
}

function openTerminal(): ReadStream | undefined {
  try {
    return new ReadStream(openSync(TERMINAL, 'r+'));
  } catch {
    return isatty(0) ? process.stdin : undefined;
  }
}
