import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { esModuleSource } from './es-module-source';
import type { SourceReply, SourceRequest } from './import-hooks';
import { SourceSyntaxError } from './source-syntax-error';

/** Teaches `import` what `hookRequire` teaches `require`. Both share this thread's compilers and caches. */
export function hookImport(): void {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', ({ file, replyTo }: SourceRequest) => replyTo.postMessage(replyFor(file)));
  port1.unref();
  register(pathToFileURL(require.resolve('./import-hooks')), { data: port2, transferList: [port2] });
}

function replyFor(file: string): SourceReply {
  try {
    return { source: esModuleSource(file) };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { fault: { message, position: error instanceof SourceSyntaxError ? error.position : file } };
  }
}
