import type { Inputs } from '@x/core';
import { UsageError } from '../cli-error';
import { isMapping } from '../config/read-data';
import type { CallWords } from './read-call-words';
import { readValue } from './read-value';

/** Lays the flags over the inputs that `--input` gave. A nested flag changes its own field alone. */
export function buildInputs(base: Inputs, { given }: CallWords, folder: string): Inputs {
  const outerFirst = [...given.values()].sort((a, b) => a.path.length - b.path.length);
  return outerFirst.reduce((inputs, { path, view, texts }) => {
    try {
      return withValue(inputs, path, readValue(texts, view, folder));
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(`--${path.join('.')}: ${error.message}`) : error;
    }
  }, base);
}

function withValue(outer: unknown, [name = '', ...rest]: readonly string[], value: unknown): Inputs {
  const own = isMapping(outer) ? outer : {};
  return { ...own, [name]: rest.length ? withValue(own[name], rest, value) : value };
}
