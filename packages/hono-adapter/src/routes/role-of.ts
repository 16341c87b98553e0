import type { AppFunction } from '@x/scanner';

/**
 * - `handler` has no way to reach `next`, so a request ends with it.
 * - `conditional` gives a successful answer of its own, or else passes the request on.
 * - `wrapper` hands `next` to another function, which may be a handler or middleware.
 * - `unclear` calls `next`, and may also answer in a way that its source does not show.
 * - `middleware` passes the request on, or refuses it.
 * - `files`, `websocket` and `mount` are Hono's `serveStatic`, `upgradeWebSocket` and `mount`.
 */
export type Role =
  'handler' | 'conditional' | 'wrapper' | 'unclear' | 'middleware' | 'files' | 'websocket' | 'mount';

// These lean on property names, which minifiers keep.
const SERVE_STATIC = /\.finalized\b[^]*\.rewriteRequestPath\b[^]*\.onNotFound\b/;
const MOUNT = /\.req\.raw\)[^;]*,\s*\.\.\.[\w$]+\([\w$]+\)\);\s*if\s*\(([\w$]+)\)\s*\{?\s*return \1\b/;

const SIGNATURE = /^[^(=]*\(((?:[^()]|\([^()]*\))*)\)/;
const COMMENT = /\/\*[^]*?\*\/|\/\/.*/g;
const STRING = /(["'`])(?:\\.|(?!\1)[^\\])*\1/g;
const BRACKETED = /\([^()[\]{}]*\)|\[[^()[\]{}]*\]|\{[^()[\]{}]*\}/g;
const ANSWER = /\.(?:json|text|html|body|render)\((?!\))|new Response\(/g;

const roles = new WeakMap<AppFunction, Role>();

/** What a registered function does. Hono does not record it, so it is read from the function's source. */
export function roleOf(handler: AppFunction): Role {
  const role = roles.get(handler) ?? readRole(handler);
  roles.set(handler, role);
  return role;
}

function readRole(handler: AppFunction): Role {
  const source = Function.prototype.toString.call(handler);
  if (handler.name === 'upgradeWebSocket') return 'websocket';
  if (SERVE_STATIC.test(source)) return 'files';
  if (MOUNT.test(source)) return 'mount';
  if (source.endsWith('{ [native code] }')) return handler.length === 1 ? 'handler' : 'wrapper';

  const [signature = '', list = ''] = SIGNATURE.exec(source) ?? [];
  const body = source.slice(signature.length);
  const parameters = splitList(list.replace(COMMENT, ''));
  if (parameters.some((each) => each.startsWith('...')) || /\barguments\b/.test(body)) return 'wrapper';

  const [c, next] = parameters.map((each) => /^[\w$]+/.exec(each)?.[0].replaceAll('$', '\\$'));
  const has = (pattern: string): boolean => new RegExp(`(?<![\\w$.])${pattern}`).test(body);
  if (!next) return handler.length > 1 ? 'wrapper' : 'handler';
  if (!has(`${next}(?![\\w$])`)) return 'handler';

  const statuses = statusesIn(body);
  if (statuses.some((status) => /^2\d\d$/.test(status))) return 'conditional';
  if (!has(`${next}\\s*\\(`)) return 'wrapper';
  const mayAnswer =
    statuses.some((status) => !/^[45]\d\d$/.test(status)) || has(`${c}(\\s*[,)]|\\.redirect)`);
  return mayAnswer ? 'unclear' : 'middleware';
}

/** The status of each response that the source makes, as it is written there. */
function statusesIn(source: string): string[] {
  const preset = /\.status\((\w*)/.exec(source)?.[1] ?? '200';
  return Array.from(
    source.matchAll(ANSWER),
    ({ 0: call, index }) => splitList(source.slice(index + call.length))[1] || preset,
  );
}

/** The items of a list of parameters or arguments, up to its closing parenthesis, with what is nested blanked. */
function splitList(source: string): string[] {
  let flat = source.replace(STRING, '_');
  for (let before = ''; before !== flat;) [before, flat] = [flat, flat.replace(BRACKETED, '_')];
  const [list = ''] = flat.split(')');
  return list.split(',').map((item) => item.trim());
}
