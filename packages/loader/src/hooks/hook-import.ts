import { readFileSync } from 'node:fs';
import Module, {
  type LoadFnOutput,
  type LoadHookContext,
  type ResolveFnOutput,
  type ResolveHookContext,
} from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { esModuleSource } from '../compile/es-module-source';
import { isDeclaredModule } from '../compile/source-kind';
import { SourceSyntaxError } from '../compile/source-syntax-error';
import { AppRun } from '../contain/app-run';
import { withGuardedWaits } from '../substitute/guard-waits';
import { ImportResolver } from './import-resolver';
import type { HookPorts, SourceReply, SourceRequest } from './import-thread';

type Hook<Context, Output> = (
  name: string,
  context: Context,
  byNode: (name: string, context: Context) => Output,
) => Output;

interface SynchronousHooks {
  registerHooks(hooks: {
    resolve: Hook<ResolveHookContext, ResolveFnOutput>;
    load: Hook<LoadHookContext, LoadFnOutput>;
  }): void;
}

let noteEdits: ((files: string[]) => void) | undefined;

/**
 * Teaches `import` what `hookRequire` teaches `require`. Both share this thread's compilers and caches.
 * From Node 24.12 this thread blocks while a hooks thread works, so that one can no longer ask it to compile.
 */
export function hookImport(): void {
  noteEdits = parseInt(process.versions.node) >= 24 ? hookInThisThread() : hookInOwnThread();
}

/** Has the next import of these files run them again. */
export function importAnew(files: ReadonlySet<string>): void {
  noteEdits?.([...files]);
}

function hookInThisThread(): (files: string[]) => void {
  const resolver = new ImportResolver();
  // These hooks hear of each `require` too, which has its own.
  const isImport = ({ conditions }: { conditions: Iterable<string> }) => [...conditions].includes('import');
  (Module as unknown as SynchronousHooks).registerHooks({
    resolve(specifier, context, byNode) {
      if (!isImport(context)) return byNode(specifier, context);
      let resolved = resolver.beforeNode(specifier, context);
      try {
        resolved ??= byNode(specifier, context);
      } catch (error) {
        resolved = resolver.afterFailure(specifier, context, error);
      }
      return resolver.finish(resolved, context);
    },
    load(url, context, byNode) {
      const file = isImport(context) ? resolver.ownFile(url, context.importAttributes) : undefined;
      const source = file && sourceFor(file);
      return source === undefined ? byNode(url, context) : { format: 'module', source, shortCircuit: true };
    },
  });
  return (files) => resolver.noteEdits(files);
}

function hookInOwnThread(): (files: string[]) => void {
  const [sources, edits] = [new MessageChannel(), new MessageChannel()];
  sources.port1.on('message', ({ file, replyTo }: SourceRequest) => replyTo.postMessage(replyFor(file)));
  sources.port1.unref();
  const data: HookPorts = { mainThread: sources.port2, edits: edits.port2 };
  const transferList = [sources.port2, edits.port2];
  Module.register(pathToFileURL(require.resolve('./import-thread')), { data, transferList });
  return (files) => edits.port1.postMessage(files);
}

/** Nothing if Node can load the file as it is. */
function sourceFor(file: string): string | undefined {
  const compiled = esModuleSource(file);
  if (!AppRun.responsible()?.isSealed || (compiled === undefined && !isDeclaredModule(file))) return compiled;
  return withGuardedWaits(compiled ?? readFileSync(file, 'utf8'), file, 'module');
}

function replyFor(file: string): SourceReply {
  try {
    return { source: sourceFor(file) };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { fault: { message, position: error instanceof SourceSyntaxError ? error.position : file } };
  }
}
