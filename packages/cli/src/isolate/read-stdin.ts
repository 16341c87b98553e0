import { CliError, UsageError } from '../cli-error';

export const MAX_INPUT_MIB = 16;

/** All of stdin, as base64. */
export async function readStdin(): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_INPUT_MIB * 2 ** 20) break;
    }
  } catch (error) {
    throw new CliError(`stdin cannot be read: ${(error as Error).message}`);
  }
  if (size > MAX_INPUT_MIB * 2 ** 20)
    throw new UsageError(`stdin is larger than the limit of ${MAX_INPUT_MIB} MiB.`);
  return Buffer.concat(chunks).toString('base64');
}
