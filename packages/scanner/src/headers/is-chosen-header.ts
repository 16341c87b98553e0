const FILLED_IN =
  /^(accept(-encoding|-charset)?|authorization|connection|content-.*|cookie|host|origin|referr?er|user-agent|upgrade|(cf|sec|proxy|x-forwarded|x-vercel)-.*|forwarded|x-(real|client)-ip|x-requested-with|.*(api-?key|(access|auth|csrf|xsrf)-?token))$/;

/**
 * Whether a header that an app reads is an agent's to choose. The others are filled in by the client, a proxy
 * or the caller's credentials.
 *
 * @example
 * ['X-Tenant', 'User-Agent'].filter(isChosenHeader); // ['X-Tenant']
 */
export function isChosenHeader(name: string): boolean {
  return !FILLED_IN.test(name.toLowerCase());
}
