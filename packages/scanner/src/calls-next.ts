import type { AppFunction } from './adapter';

const PARAMETERS = /^[^(=]*\(((?:[^()]|\([^()]*\))*)\)/;

/**
 * Whether a function's source calls its parameter at `position` with no error, as middleware does to leave
 * a request to what comes after it. `next(error)` and `.catch(next)` don't count.
 *
 * @example
 * callsNext((req, res, next) => next(), 2); // true
 */
export function callsNext(handler: AppFunction, position: number): boolean {
  const source = Function.prototype.toString
    .call(handler)
    .replace(/\/\*[\s\S]*?\*\/|(?<![:'"`\\])\/\/.*/g, '');
  const parameters = PARAMETERS.exec(source)?.[1]?.replace(/\{[^}]*\}/g, '_');
  const name = parameters?.split(',')[position]?.match(/[\w$]+/)?.[0];
  if (!name) return false;
  const call = String.raw`(?<![\w$.])${name.replaceAll('$', '\\$')}\(\s*(null|undefined|['"\x60]router?['"\x60])?\s*\)`;
  return new RegExp(call).test(source);
}
