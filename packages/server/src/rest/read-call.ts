import type { Inputs } from '@x/core';
import { Refusal } from '../http/refusal';

/** The body of a call over plain HTTP. */
export interface CallBody {
  input: Inputs;
  /** The caller will put questions, such as that for approval, to a person. */
  interactive: boolean;
  /** The reply to a question of this same call. Beside the ticket it holds `action` and `content`. */
  answer: { ticket: string } | undefined;
}

const SHAPE = 'The body must be an object such as { "input": { "id": 1 } }.';

export function readCall(body: unknown): CallBody {
  if (!isObject(body)) throw new Refusal(400, SHAPE);
  const { input = {}, interactive = false, answer, ...others } = body;
  // Arguments that were put beside `input` would otherwise be dropped, and the tool run without them.
  const [stray] = Object.keys(others);
  if (stray !== undefined) {
    throw new Refusal(400, `${JSON.stringify(stray.slice(0, 80))} is not a key of a call. ${SHAPE}`);
  }
  if (!isObject(input)) throw new Refusal(400, `"input" must be an object of arguments. ${SHAPE}`);
  if (typeof interactive !== 'boolean') throw new Refusal(400, '"interactive" must be true or false.');
  if (answer === undefined || hasTicket(answer)) return { input, interactive, answer };
  throw new Refusal(400, '"answer" must hold the "ticket" of a question, and an "action".');
}

function hasTicket(value: unknown): value is { ticket: string } {
  return isObject(value) && typeof value.ticket === 'string';
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
