import { parsePath, type PathPart } from '@x/scanner';

const WILDCARD_SAMPLE = ':/:';

/** A route's path, and what it matches. Asking the app's router would close it to further routes. */
export class PathPattern {
  readonly template: PathPart[];
  /** The same for two paths that differ only in the names of their parameters. */
  readonly shape: string;
  readonly #expression: RegExp;
  readonly #sample: string;

  constructor(readonly path: string) {
    this.template = parsePath(path, 'hono') ?? [];
    this.shape = sourceOf(this.template);
    this.#expression = new RegExp(`^${this.shape}$`, 's');
    this.#sample = sampleOf(this.template);
  }

  get endsInStar(): boolean {
    return this.path.endsWith('*');
  }

  get hasWildcard(): boolean {
    return this.#sample.includes(WILDCARD_SAMPLE);
  }

  /** Takes a path as Hono's router does: decoded. */
  matches(path: string): boolean {
    return this.#expression.test(path);
  }

  /** Whether requests for the other path match this one too. */
  covers(other: PathPattern): boolean {
    return this.shape === other.shape || this.matches(other.#sample);
  }
}

function sourceOf(parts: readonly PathPart[]): string {
  return parts
    .map((part) => {
      if (part.type === 'text') return part.value.replace(/[^\w/]/g, '\\$&');
      if (part.type === 'optional') return `(?:${sourceOf(part.parts)})?`;
      if (part.pattern) return `(?:${part.pattern.replace(/^\^|(?<!\\)\$$/g, '')})`;
      return part.type === 'param' ? '[^/]+' : '.*';
    })
    .join('');
}

function sampleOf(parts: readonly PathPart[]): string {
  return parts
    .map((part) => {
      if (part.type === 'text') return part.value;
      if (part.type === 'optional') return sampleOf(part.parts);
      return part.type === 'param' ? ':' : WILDCARD_SAMPLE;
    })
    .join('');
}
