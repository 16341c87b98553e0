import type { Content, ModuleResult } from '@x/core';
import { cutJson, type Cut } from './cut-json';
import { cutText } from './cut-text';
import { toJsonText } from './to-json-value';

/** A result within its size limit. */
export interface FittedResult {
  content: readonly Content[];
  /** The JSON of the output, where it is data. */
  json: string | undefined;
  /** Where the output was shortened. */
  cuts: readonly Cut[];
  /** Sentences on what was left out. */
  omissions: string[];
}

/** Left free for the note that tells of a cut. */
const NOTE_BYTES = 1000;
const CUTS_NAMED = 3;

export function fitResult(result: ModuleResult, maxBytes: number): FittedResult {
  const { content } = result;
  const json = result.structured ? toJsonText(result.output) : undefined;
  const size = content.reduce((sum, part) => sum + sizeOf(part), 0);
  if (size <= maxBytes && Buffer.byteLength(json ?? '') <= maxBytes) {
    return { content, json, cuts: [], omissions: [] };
  }
  const room = maxBytes - Math.min(NOTE_BYTES, maxBytes / 4);
  if (json === undefined) return { ...fitContent(content, room), json, cuts: [] };

  const written = writtenJson(content, json);
  const cut = cutJson(written ?? json, room);
  const shown = written
    ? { content: [{ type: 'text', text: cut.json } as const], omissions: [] }
    : fitContent(content, room);
  const more = cut.cuts.length - CUTS_NAMED;
  const omissions = cut.cuts.slice(0, CUTS_NAMED).map(describeCut);
  if (more > 0) omissions.push(`${more} more values are shortened.`);
  return { ...cut, content: shown.content, omissions: [...omissions, ...shown.omissions] };
}

/** The content's own text, where that is just the output: it may hold digits that the output has lost. */
export function writtenJson([first, ...others]: readonly Content[], json: string): string | undefined {
  if (first?.type !== 'text' || others.length) return undefined;
  try {
    return first.text === json || JSON.stringify(JSON.parse(first.text)) === json
      ? first.text.trim()
      : undefined;
  } catch {
    return undefined;
  }
}

function fitContent(parts: readonly Content[], room: number): Pick<FittedResult, 'content' | 'omissions'> {
  const content: Content[] = [];
  const omissions = new Set<string>();
  let unshown = 0;
  for (const part of parts) {
    const size = sizeOf(part);
    if (size <= room) {
      content.push(part);
      room -= size;
    } else if (!('text' in part)) {
      omissions.add(`The ${part.contentType} content, of ${size} bytes, is left out.`);
    } else {
      const text = cutText(part.text, room);
      if (text) content.push({ ...part, text });
      unshown += size - Buffer.byteLength(text);
      room = 0;
    }
  }
  if (unshown) omissions.add(`The last ${unshown} bytes of the text are left out.`);
  return { content, omissions: [...omissions] };
}

function describeCut({ path, unit, kept, total }: Cut): string {
  const place = path.length ? ` of ${JSON.stringify(path.join('.').slice(0, 80))}` : '';
  return `The first ${kept} of ${total} ${unit}${place} are shown; ${total - kept} are left out.`;
}

function sizeOf(part: Content): number {
  return 'text' in part ? Buffer.byteLength(part.text) : Buffer.byteLength(part.base64, 'base64');
}
