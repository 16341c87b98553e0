import type { AppFunction } from '../adapter';
import { openClosure } from '../closures/closure-of';
import { oncePerScan } from '../closures/once-per-scan';
import { parseFunction } from './parse-function';
import type { RequestSpelling } from './request-spelling';
import { traceCall } from './trace-call';

const SPELLING: RequestSpelling = { parameters: ['first', 'second'], parts: { 'first.#any': 'body' } };

/**
 * A function and those that it hands its own parameters to, outermost first, with `bind` looked through.
 * For a wrapped handler, these are the wrapper and then the handler.
 *
 * @example
 * functionsBehind(catchAsync(createTask)); // [the wrapper, createTask]
 */
export function functionsBehind(fn: AppFunction): AppFunction[] {
  return [...followParameters(fn)];
}

const followParameters = oncePerScan((fn) => {
  const [own, ...called] = traceCall({ fn }, { spelling: SPELLING, openClosure }).entered;
  const outermost = own?.fn ?? fn;
  const forwarded = SPELLING.parameters.slice(0, parseFunction(outermost)?.node.params.length === 1 ? 1 : 2);
  const behind = called.filter(({ args }) => {
    const paths = args.map((each) => each.kind === 'request' && each.path);
    return forwarded.every((name) => paths.includes(name));
  });
  return new Set([outermost, ...behind.map((each) => each.fn)]);
});
