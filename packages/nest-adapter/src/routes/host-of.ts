import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';

export interface HostBinding {
  headers: Record<string, string>;
  warnings: string[];
}

/** How a call reaches a handler that answers on some hosts only. */
export function hostOf({ controller, implementation }: Handler): HostBinding {
  const constraint = metadataOf(implementation, 'fastifyConstraints')?.host as string | RegExp | undefined;
  const hosts = [constraint ?? metadataOf(controller, 'host') ?? []].flat().filter(Boolean);
  const host = hosts.find((each) => typeof each === 'string' && /^[\w.-]+(:\d+)?$/.test(each));
  // An app that trusts a proxy reads the second.
  if (typeof host === 'string') return { headers: { host, 'x-forwarded-host': host }, warnings: [] };
  if (!hosts.length) return { headers: {}, warnings: [] };
  return {
    headers: {},
    warnings: [
      `It answers only on a host that matches ${hosts.join(' or ')}, and a call has the host of its caller. ` +
        'Connect through such a host, or set one with the `headers` option.',
    ],
  };
}
