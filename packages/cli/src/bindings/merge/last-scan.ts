import { createHash } from 'node:crypto';
import type { Binding } from '@x/scanner';
import { canonical, isRecord, type Path } from '../data/plain-data';

const HALF = 4;

/**
 * What the last scan wrote into a binding, known by eight characters for each value: four for its place and
 * four for its content. Files hold these, so the way they are made can never change.
 */
export class LastScan {
  readonly #prints: ReadonlySet<string>;
  readonly #places: ReadonlySet<string>;

  constructor(binding: Binding) {
    const prints = binding.metadata?.x_scan?.scanned?.match(/\S{8}/g) ?? [];
    this.#prints = new Set(prints);
    this.#places = new Set(prints.map((print) => print.slice(0, HALF)));
  }

  had(path: Path): boolean {
    return this.#places.has(digest(path));
  }

  wrote(path: Path, value: unknown): boolean {
    return value === undefined ? !this.had(path) : this.#prints.has(digest(path) + digest(value));
  }
}

/** A list whose items come and go one by one. */
export function isSet(path: Path, value: unknown): value is string[] {
  const isNamedSo = ['required', 'tags'].includes(path.at(-1) ?? '');
  return isNamedSo && Array.isArray(value) && value.every((item) => typeof item === 'string');
}

/** Where an input goes is one fact, which is never merged in part. */
export function isDivisible(path: Path, value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !(path.length === 4 && path[0] === 'metadata' && path[2] === 'inputs');
}

/** Marks a binding with the fingerprints of what a scan found for it. */
export function stamped(binding: Binding, found: Binding): Binding {
  const x_scan = { ...binding.metadata?.x_scan, scanned: printsOf([], unstamped(found)).join('') };
  return { ...binding, metadata: { ...binding.metadata, x_scan } };
}

export function unstamped(binding: Binding): Binding {
  if (!binding.metadata?.x_scan) return binding;
  const { scanned, ...x_scan } = binding.metadata.x_scan;
  return { ...binding, metadata: { ...binding.metadata, x_scan } };
}

function printsOf(path: Path, value: unknown): string[] {
  const members: [string, unknown][] = isSet(path, value)
    ? value.map((item) => [item, true])
    : Object.entries(isDivisible(path, value) ? value : {});
  return [
    digest(path) + digest(value),
    ...members.flatMap(([key, member]) => printsOf([...path, key], member)),
  ];
}

function digest(value: unknown): string {
  return createHash('sha256').update(canonical(value)).digest('base64url').slice(0, HALF);
}
