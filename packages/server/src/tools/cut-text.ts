/** The longest start of a text that fits in so many bytes of UTF-8. No character is split. */
export function cutText(text: string, maxBytes: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(Math.max(0, Math.floor(maxBytes))));
  return text.slice(0, read);
}
