/** The way from one of the server's paths to another, which holds under any prefix of a host or a proxy. */
export function relativeUrl(from: string, to: string): string {
  const depth = from.split('/').length - 2;
  return ('../'.repeat(depth) || './') + to.slice(1);
}
