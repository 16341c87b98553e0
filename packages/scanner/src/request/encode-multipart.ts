import type { FieldSyntax } from '../field-syntax';
import { pairsOf } from './encode-fields';
import { isFileArgument, readFileArgument } from './read-file-argument';

/** Writes a form with files. `FormData` would change the line breaks in its texts. */
export function encodeMultipart(
  fields: readonly [string, unknown][],
  fileNames: ReadonlySet<string | null>,
  syntax: FieldSyntax | undefined,
): { type: string; bytes: Uint8Array } {
  const boundary = `x-scan-${crypto.randomUUID()}`;
  const head = (name: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
  const texts: string[] = [];
  const files: (string | Buffer)[] = [];

  for (const [name, value] of fields) {
    const items = [value ?? []].flat();
    if (!fileNames.has(name) && !items.some(isFileArgument)) {
      for (const pair of pairsOf(name, value, syntax)) texts.push(`${head(pair[0])}\r\n\r\n${pair[1]}\r\n`);
      continue;
    }
    for (const item of items) {
      // Parsers take a part without a file name for text.
      const {
        filename = name,
        contentType = 'application/octet-stream',
        bytes,
      } = readFileArgument(name, item);
      files.push(
        `${head(name)}; filename=${quoted(filename)}\r\nContent-Type: ${contentType}\r\n\r\n`,
        bytes,
        '\r\n',
      );
    }
  }
  // Texts come first, as an app that streams a file to storage knows only the fields before it.
  const chunks = [...texts, ...files, `--${boundary}--\r\n`];
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    bytes: Buffer.concat(chunks.map((chunk) => (typeof chunk === 'string' ? Buffer.from(chunk) : chunk))),
  };
}

/** Escapes as browsers do. A last backslash is escaped too, or some parsers would read past the quote. */
function quoted(name: string): string {
  return `"${name.replace(/["\r\n]|\\$/g, encodeURIComponent)}"`;
}
