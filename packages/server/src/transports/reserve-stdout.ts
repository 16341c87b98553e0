/** A place to write the protocol to. */
export interface Output {
  write(text: string, done?: () => void): unknown;
  release?(): void;
}

/** Keeps stdout for the protocol: until it is released, what modules print goes to stderr. */
export function reserveStdout(): Output {
  const { stdout, stderr } = process;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is put back on the same object
  const original = stdout.write;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  return { write, release: () => void (stdout.write = original) };
}
