import { ModuleResult } from '@x/core';
import { escapeForTerminal, printableJson } from '../text/printable';
import { inexactNumberIn } from './exact-numbers';

/** A result as one JSON value: data as it is, text as a string, bytes as a file object, and nothing as null. */
export function renderResult(result: ModuleResult): string {
  const { output, http, content } = result;
  if (output === undefined) return printableJson(http || !content.length ? null : content);
  if (typeof output === 'string') return printableJson(output);

  // The app's own text keeps digits that a number would lose. Core's keeps what JSON has no form for.
  const text = textOf(http && result.structured ? result : new ModuleResult({ output }));
  if (inexactNumberIn(text)) return `${escapeForTerminal(text.replaceAll('\r', '').trim())}\n`;
  return printableJson(http ? output : JSON.parse(text));
}

/** For `--raw`: text without quotes, and a file as its bytes. */
export function renderRawResult(result: ModuleResult): string | Buffer {
  if (result.output === undefined && result.http) return '';
  if (typeof result.output === 'string') return result.output;
  const file = result.content.find((part) => 'base64' in part);
  return file ? Buffer.from(file.base64, 'base64') : textOf(result);
}

function textOf({ content }: ModuleResult): string {
  return content.map((part) => ('text' in part ? part.text : '')).join('\n');
}
