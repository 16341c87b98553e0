import type { Module } from '@x/core';
import { isInsideRow, type Cut } from './cut-json';

const PAGING =
  /limit|page|offset|cursor|size|skip|take|count|^(top|first|max|after|before|since|until|from|to)/i;
const FILTERING = /^q$|query|search|filter|fields|select|where/i;
const PAGE_SIZE = /^[$_]?(limit|per_?page|(page_?)?(size|limit)|take|first|top|count|max_?(results|items))$/i;
const PAGE_NUMBER = /^_?page(_?(number|no|index))?$/i;
const INPUTS_NAMED = 6;

/** What an agent can do about a result that was too large. */
export function narrowingAdvice({ inputSchema, annotations }: Module, cuts: readonly Cut[]): string {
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
    ? `To get less, or the rest, narrow the call with these inputs: ${named}.${pagingAdvice(keys, cuts)}`
    : 'This tool lists no input that narrows the call; look for a more specific tool.';
}

/** A page that is small enough comes whole, with a cursor that is safe to follow. */
function pagingAdvice(keys: readonly string[], cuts: readonly Cut[]): string {
  const size = keys.find((key) => PAGE_SIZE.test(key));
  const kept = cuts.find(({ unit, path }) => unit === 'items' && !isInsideRow(path))?.kept;
  if (!size || !kept) return '';
  const start = keys.some((key) => PAGE_NUMBER.test(key))
    ? 'start again from the first page'
    : 'repeat this call';
  return ` To get every item, ${start} with ${size} at most ${kept}, and page on from there.`;
}
