/** Lets the process end while a timer is set. Outside Node a timer may be a number, which holds nothing. */
export function unref(timer: NodeJS.Timeout | number): void {
  if (typeof timer === 'object') timer.unref();
}
