import { ModuleError } from '../errors/module-error';
import type { Inputs, Module, ModuleContext } from '../module/module';

/** Arguments are shown whole or not at all. */
const MOST_CHARACTERS_SHOWN = 100_000;

/** What JSON leaves as it is, though it can hide text, reorder it or start a line. */
const UNSEEN = /(?![\n ])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;

/**
 * What the person is asked, and the arguments as they are shown. Text from the app or the caller stands only
 * inside JSON strings, so that it cannot start a line of its own and pose as the question.
 */
export function approvalQuestion(
  { id, description, metadata }: Module,
  inputs: Inputs,
  { callerId }: ModuleContext,
): { message: string; inputs: Inputs } {
  const shown = asJson(inputs);
  if (shown.length > MOST_CHARACTERS_SHOWN) {
    throw new ModuleError(
      'GENERAL_INVALID_INPUT',
      `The call needs approval, and its arguments are too long to show: over ${MOST_CHARACTERS_SHOWN} characters.`,
    );
  }
  const { http_method: method, http_path: path } = metadata;
  const isRoute = typeof method === 'string' && typeof path === 'string';
  const lines = [
    `Allow this call of ${id}?`,
    ...(callerId ? [`It is made by ${callerId}.`] : []),
    ...(isRoute ? [`Route: ${asJson(`${method} ${path}`)}`] : []),
    `The app describes it as: ${asJson(description)}`,
    `It will run with exactly these arguments: ${shown}`,
  ];
  return { message: lines.join('\n'), inputs: JSON.parse(shown) as Inputs };
}

function asJson(value: unknown): string {
  return JSON.stringify(value, showable, 2).replace(UNSEEN, (unseen) =>
    unseen
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join(''),
  );
}

/** JSON would refuse these values, or show them as empty. */
function showable(_key: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  const isOddNumber = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  return isOddNumber || value instanceof RegExp ? String(value) : value;
}
