import { closureOf, parseFunction, type AppFunction, type ParsedFunction, type Place } from '@x/scanner';
import { forwardingCalls, valueOfCallee } from './forwarding-calls';
import { isNamed } from './is-named';
import { reportsError } from './reports-error';

/**
 * - `answers`: no request gets past it but as an error, as with a 404 handler or a fallback page.
 * - `refuses`: the same, but it speaks of denying access.
 * - `passes`: it may let a request go on, as a guard does. Whatever can't be told counts as this.
 */
export type Role = 'answers' | 'refuses' | 'passes';

/** What a function's own source says, and the calls whose roles count as its own. */
interface Summary {
  role: Role;
  delegates: ReturnType<typeof forwardingCalls>;
}

const MAX_WRAPPERS = 3;
const DENIES = /\b(401|403|503)\b|unauthori[sz]ed|forbidden/i;

const summaries = new WeakMap<AppFunction, Summary>();

/** Tells from a function's source whether a request can get past it. */
export function roleOf(fn: AppFunction, depth = MAX_WRAPPERS): Role {
  const summary = summaries.get(fn) ?? summarize(fn);
  summaries.set(fn, summary);
  if (summary.role === 'passes' || !summary.delegates.length) return summary.role;

  const variables = depth > 0 ? closureOf(fn) : undefined;
  const roles = summary.delegates.map((call) => {
    const inner = variables && valueOfCallee(call, variables);
    return typeof inner === 'function' ? roleOf(inner as AppFunction, depth - 1) : 'passes';
  });
  // Only this verdict is safe to keep, since the variable may later hold a guard.
  if (roles.includes('passes')) return (summary.role = 'passes');
  return roles.includes('refuses') ? 'refuses' : summary.role;
}

function summarize(fn: AppFunction): Summary {
  const passes: Summary = { role: 'passes', delegates: [] };
  const parsed = parseFunction(fn);
  if (!parsed || reachesNextUnnamed(parsed)) return passes;

  const next = parsed.node.params[2];
  const delegates = forwardingCalls(fn, parsed);
  const uses = parsed.places.filter(
    ({ node }) => next && node !== next && isNamed(node, parsed.textOf(next)),
  );
  const isHarmless = (use: Place): boolean =>
    delegates.some(({ node }) => node === use.around[0]) || reportsError(use, parsed);
  if (!uses.every(isHarmless)) return passes;
  return { role: DENIES.test(parsed.textOf(parsed.node)) ? 'refuses' : 'answers', delegates };
}

/** By `arguments`, a rest parameter or `req.next`. */
function reachesNextUnnamed({ node, places, textOf }: ParsedFunction): boolean {
  return (
    node.params.some(
      (each, index) => each.type === 'RestElement' || (index === 2 && each.type !== 'Identifier'),
    ) ||
    node.params.some((each) => each.type === 'ObjectPattern' && /\bnext\b/.test(textOf(each))) ||
    places.some(
      ({ node: each }) =>
        isNamed(each, 'arguments') || (each.type === 'MemberExpression' && isNamed(each.property, 'next')),
    )
  );
}
