import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { esModuleSource } from '../compile/es-module-source';
import { SourceSyntaxError } from '../compile/source-syntax-error';
import type { HookPorts, SourceReply, SourceRequest } from './import-hooks';

const edits = new MessageChannel();

/** Teaches `import` what `hookRequire` teaches `require`. Both share this thread's compilers and caches. */
export function hookImport(): void {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', ({ file, replyTo }: SourceRequest) => replyTo.postMessage(replyFor(file)));
  port1.unref();
  const data: HookPorts = { mainThread: port2, edits: edits.port2 };
  register(pathToFileURL(require.resolve('./import-hooks')), { data, transferList: [port2, edits.port2] });
}

/** Node never drops an ES module, so from now on these files are imported under new URLs. */
export function importAnew(files: ReadonlySet<string>): void {
  edits.port1.postMessage([...files]);
}

function replyFor(file: string): SourceReply {
  try {
    return { source: esModuleSource(file) };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { fault: { message, position: error instanceof SourceSyntaxError ? error.position : file } };
  }
}
