export const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
export const PARENT = '00f067aa0ba902b7';
export const TRACEPARENT = `00-${TRACE}-${PARENT}-01`;

/** Throws where a line is not JSON. */
export function jsonLines(text) {
  const lines = String(text).trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line));
}
