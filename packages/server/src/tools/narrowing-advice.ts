import type { Module } from '@x/core';

const PAGING =
  /limit|page|offset|cursor|size|skip|take|count|^(top|first|max|after|before|since|until|from|to)/i;
const FILTERING = /^q$|query|search|filter|fields|select|where/i;
const INPUTS_NAMED = 6;

/** What an agent can do about a result that was too large. */
export function narrowingAdvice({ inputSchema, annotations }: Module): string {
  const keys = Object.keys(inputSchema.properties ?? {});
  const narrowing = new Set([
    ...keys.filter((key) => PAGING.test(key)),
    ...keys.filter((key) => FILTERING.test(key) || !inputSchema.required?.includes(key)),
  ]);
  const named = [...narrowing].slice(0, INPUTS_NAMED).join(', ');
  if (!annotations.readonly) {
    const advice = 'The call itself succeeded, and repeating it may repeat its effect.';
    return named ? `${advice} These inputs may narrow a later call: ${named}.` : advice;
  }
  return named
    ? `To get less, or the rest, narrow the call with these inputs: ${named}.`
    : 'This tool lists no input that narrows the call; look for a more specific tool.';
}
