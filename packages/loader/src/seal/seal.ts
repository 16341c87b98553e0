import { isAbsolute, relative } from 'node:path';
import { HELD_BACK } from '../contain/app-run';
import { FileOverlay } from './file-overlay';

/** What a seal can hold back, in the order and the words of its report. */
const KINDS = ['file', 'database write', 'connection', 'program', 'native addon', 'timer'] as const;

type HeldKind = (typeof KINDS)[number];

const SHOWN_TARGETS = 3;
/** An app that repeats something until it has an effect would never stop while it is told that all went well. */
const MAX_PRETENCES = 1000;

/** What one app was kept from doing while it started. */
export class Seal {
  readonly files: FileOverlay;
  readonly #held = new Map(KINDS.map((kind) => [kind, { count: 0, targets: new Set<string>() }]));

  #pretences = 0;

  /** @param onWithheld Hears of each thing whose result the app may need, such as `a write to PostgreSQL`. */
  constructor(
    private readonly root: string,
    scratchFolder: string,
    private readonly onWithheld: (what: string) => void,
  ) {
    this.files = new FileOverlay(scratchFolder);
  }

  holdBack(kind: Exclude<HeldKind, 'file' | 'timer'>, target: string): void {
    const held = this.#held.get(kind);
    if (!held) return;
    if (kind === 'database write' || !held.targets.has(target)) held.count++;
    held.targets.add(target);
    this.#pretences++;
    this.onWithheld(kind === 'database write' ? `a write to ${target}` : `a ${kind} (${target})`);
  }

  countTimers(count: number): void {
    this.#held.set('timer', { count, targets: new Set() });
  }

  /** Whether the app may still be told that what was held back has worked. */
  get mayPretend(): boolean {
    return this.#pretences <= MAX_PRETENCES;
  }

  /** Such as `2 files (logs, data.json), 5 database writes (PostgreSQL), 1 timer`. Empty if nothing was. */
  summary(): string {
    const files = this.files.changed().map((file) => this.#shown(file));
    const held = new Map(this.#held).set('file', { count: files.length, targets: new Set(files) });
    return [...held]
      .filter(([, { count }]) => count > 0)
      .map(([kind, { count, targets }]) => {
        const shown = [...targets].slice(0, SHOWN_TARGETS).concat(targets.size > SHOWN_TARGETS ? '…' : []);
        return `${count} ${kind}${count === 1 ? '' : 's'}${shown.length ? ` (${shown.join(', ')})` : ''}`;
      })
      .join(', ');
  }

  #shown(file: string): string {
    const inProject = relative(this.root, file);
    return inProject.startsWith('..') || isAbsolute(inProject) ? file : inProject || '.';
  }
}

/** An error with the code that the system would give, so that the app's own handling applies. */
export function heldBackError(what: string, code: string): NodeJS.ErrnoException {
  return Object.assign(new Error(`${what} (${HELD_BACK})`), { code });
}
