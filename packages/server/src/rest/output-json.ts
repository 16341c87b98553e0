import type { ModuleResult } from '@x/core';
import { writtenJson } from '../tools/fit-result';
import { toJsonText } from '../tools/to-json-value';

/** What a program is given of a result, as JSON text. It is whole, and in the app's own digits. */
export function outputJson({ output, structured, content, http }: ModuleResult): string {
  const json = toJsonText(output);
  if (json !== undefined) return (structured && writtenJson(content, json)) || json;
  const isEmpty = http ? http.status < 300 : !content.length;
  // An image that a module shows, or the note on a redirect, is all that such a result has.
  return isEmpty ? 'null' : JSON.stringify({ content });
}
