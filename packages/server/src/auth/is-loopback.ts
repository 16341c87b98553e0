/** Whether a host, as it is given to `listen` or stands in a URL, can be reached from this machine only. */
export function isLoopback(host: string): boolean {
  return /^(localhost|(::ffff:)?127(\.\d+){3}|::1|\[::1\])$/i.test(host);
}
