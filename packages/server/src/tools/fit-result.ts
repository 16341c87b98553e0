import type { Content, HttpDetails, ModuleResult } from '@x/core';
import { writesSame } from '@x/core/internal';
import { cutJson, isInsideRow, type Cut } from './cut-json';
import { cutText } from './cut-text';
import { dropCursorHeaders, dropCursors } from './drop-cursors';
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
  http: HttpDetails | undefined;
}

/** Left free for the note that tells of a cut. */
const NOTE_BYTES = 1000;
const CUTS_NAMED = 3;

/** A cursor that would skip what is cut becomes null, or with `blankCursors` off is left out. */
export function fitResult(result: ModuleResult, maxBytes: number, blankCursors = true): FittedResult {
  const { content, http } = result;
  const json = result.structured ? toJsonText(result.output) : undefined;
  const size = content.reduce((sum, part) => sum + sizeOf(part), 0);
  if (size <= maxBytes && Buffer.byteLength(json ?? '') <= maxBytes) {
    return { content, json, cuts: [], omissions: [], http };
  }
  const room = maxBytes - Math.min(NOTE_BYTES, maxBytes / 4);
  const written = json && writtenJson(content, json);
  const { json: short, cuts } = json === undefined ? { json, cuts: [] } : cutJson(written ?? json, room);
  const lists = cuts.filter(({ unit }) => unit !== 'characters').map(({ path }) => path);
  const page = short === undefined ? undefined : dropCursors(short, lists, blankCursors);
  const shown =
    written && page
      ? fitContent(
          [{ type: 'text', text: page.json }, ...content.slice(1)],
          Math.max(room, Buffer.byteLength(page.json)),
        )
      : fitContent(content, room);
  const headers =
    http && (!lists.every(isInsideRow) || shown.omissions.length) ? dropCursorHeaders(http) : undefined;

  const omissions = cuts.slice(0, CUTS_NAMED).map(describeCut);
  if (cuts.length > CUTS_NAMED) omissions.push(`${cuts.length - CUTS_NAMED} more values are shortened.`);
  omissions.push(...shown.omissions);
  const cursors = [...(page?.dropped ?? []), ...(headers?.dropped ?? [])];
  if (cursors.length) {
    const named = cursors.slice(0, CUTS_NAMED).join(', ').slice(0, 160);
    omissions.push(
      `This is not the last page. These would skip what is left out, and are withheld: ${named}.`,
    );
  }
  return { content: shown.content, json: page?.json, cuts, omissions, http: headers?.http ?? http };
}

/** The content's own text, where that is the output: it may hold digits that the output has lost. */
export function writtenJson([first]: readonly Content[], json: string): string | undefined {
  return first?.type === 'text' && writesSame(first.text, json) ? first.text.trim() : undefined;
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
