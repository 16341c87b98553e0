import type { InputLocation } from '@x/scanner';
import type ts from 'typescript';

/** What a use of a value says about its type. `mixed` says that the app takes more than one. */
export type Hint = 'string' | 'number' | 'integer' | 'bigint' | 'boolean' | 'array' | 'file' | 'mixed';

/** A type that the app gives to a value of the request. */
export interface Declaration {
  type: ts.Type;
  /** Properties of the type that the app supplies itself. */
  supplied: ReadonlySet<string>;
  /** It is the type of a parameter that the value is handed to, which may need only some of it. */
  handed: boolean;
}

/** One place in a request, such as the body or `body.user.email`, and all that the app was seen to do with it. */
export class Slot {
  readonly fields = new Map<string, Slot>();
  /** Fields that the app sets before it reads them, so a later read is no sign of an input. */
  readonly overwritten = new Map<string, 'always' | 'sometimes'>();
  /** Fields that middleware changed in place, and that nothing has read since. Shared middleware does so on any route. */
  readonly tidied = new Set<string>();
  /** Those of the overwritten fields that were changed in a copy only, and are still the caller's in the original. */
  readonly changedInCopy = new Set<string>();
  readonly hints = new Set<Hint>();
  readonly declarations: Declaration[] = [];
  items?: Slot;
  default?: unknown;
  /** The app copes with its absence. */
  optional = false;
  /** A parameter of the handler names it and gives its type, as Nest's `@Query('page')` does. */
  isParameter = false;
  /** `.length` was read, which may or may not be a field. */
  measured = false;
  /** The app asks whether it is truthy. */
  isTested = false;
  /** The app looks at more than that, or hands it to code that may. */
  isValueUsed = false;

  constructor(readonly location: InputLocation) {}

  /** Records that a field is read, unless it is one that the app put there. */
  read(spelling: string): Slot | undefined {
    const name = this.location === 'header' ? spelling.toLowerCase() : spelling;
    if (this.overwritten.has(name)) return undefined;
    this.tidied.delete(name);
    const field = this.fields.get(name) ?? new Slot(this.location);
    this.fields.set(name, field);
    return field;
  }

  write(name: string, when: 'always' | 'sometimes' = 'always'): void {
    if (!this.fields.has(name) && this.overwritten.get(name) !== 'always') this.overwritten.set(name, when);
  }

  /** Forgets what was done to a copy's field, as the original is read. */
  restore(name: string): void {
    if (this.changedInCopy.delete(name)) this.overwritten.delete(name);
  }

  item(): Slot {
    this.hints.add('array');
    return (this.items ??= new Slot(this.location));
  }

  fallBackTo(value: unknown): void {
    this.optional = true;
    this.default ??= value;
  }
}
