import type { AppRequest } from '../adapter';
import { WHEREABOUTS } from '../headers/header-kinds';
import { UNKNOWN_ADDRESS } from '../node/dispatch-to-node';
import { DEFAULT_HOST } from '../request/request-headers';
import type { ScanOptions } from '../scan-options';

/**
 * Rewrites a call's headers as a reverse proxy does. The app sees x-scan's address, and may trust what comes from
 * there. So what a caller claims about its own address and host is dropped, and its real address ends
 * `X-Forwarded-For`. Headers that the operator or the route has chosen stay as they are.
 */
export function proxyHeaderWriter(
  targetHost: string,
  { headers: fixed = {}, forwardHeaders = [] }: Pick<ScanOptions, 'headers' | 'forwardHeaders'>,
): (request: AppRequest) => Record<string, string> {
  // Firewalls turn away a request that names no agent.
  const defaults = { host: targetHost, 'user-agent': 'x-scan' };
  const chosen = new Set([...Object.keys(fixed), ...forwardHeaders].map((name) => name.toLowerCase()));
  const isChainFixed = Object.keys(fixed).some((name) => name.toLowerCase() === 'x-forwarded-for');
  const claims = new Set(WHEREABOUTS.filter((name) => !chosen.has(name)));

  return ({ headers, context: { request: caller } }) => {
    const isCallersClaim = ([name, value]: [string, string]): boolean =>
      claims.has(name) && value === (caller?.headers[name] ?? (name === 'host' ? DEFAULT_HOST : undefined));
    const kept = Object.entries(headers).filter((header) => !isCallersClaim(header));
    const written: Record<string, string> = { ...defaults, ...Object.fromEntries(kept) };
    if (caller && !isChainFixed) {
      const chain = [headers['x-forwarded-for'], caller.address || UNKNOWN_ADDRESS];
      written['x-forwarded-for'] = chain.filter(Boolean).join(', ');
    }
    return written;
  };
}
