import { METHODS } from 'node:http';
import { isContainer } from './spellings';

/** The methods that a query or a body asks for through `_method`, as method-override middleware reads it. */
export function methodOverrides(part: unknown): string[] {
  if (!isContainer(part)) return [];
  return Object.keys(part)
    .filter((name) => /^_+method(\[|$)/.test(name))
    .flatMap((name) => [part[name]].flat())
    .flatMap((value) => (typeof value === 'string' ? value.trim().toUpperCase() : []))
    .filter((method) => METHODS.includes(method));
}
