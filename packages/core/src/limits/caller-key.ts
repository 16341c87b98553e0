import type { Context } from '../module/context';

/** Whom a call is counted against: its identity, or else its address. Callers with neither count as one. */
export function callerKey({ identity, request }: Partial<Context>): string {
  if (identity) return `identity:${JSON.stringify([identity.type, identity.id])}`;
  return request?.address ? `address:${networkOf(request.address)}` : 'local';
}

/** One IPv6 subscriber holds a whole /64, and could call from a new address each time. */
function networkOf(address: string): string {
  if (address.includes('.')) return address.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = Array.from({ length: 4 }, (_group, index) => head[index] ?? tail[index + tail.length - 8]);
  return groups.map((group = '0') => parseInt(group, 16).toString(16)).join(':');
}
