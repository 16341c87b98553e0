// Before Node 24, this file runs on Node's module hooks thread. It resolves here, and has the main thread compile.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { InitializeHook, LoadHook, LoadHookContext, ResolveHook } from 'node:module';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { orElse } from '../files';
import { ImportResolver } from './import-resolver';

export interface SourceRequest {
  file: string;
  replyTo: MessagePort;
}

/** Without a source, Node loads the file by itself. */
export interface SourceReply {
  source?: string;
  fault?: { message: string; position?: string };
}

export interface HookPorts {
  mainThread: MessagePort;
  /** Carries lists of the files that have to be run again. */
  edits: MessagePort;
}

const resolver = new ImportResolver();
let ports: HookPorts;

export const initialize: InitializeHook<HookPorts> = (given) => {
  ports = given;
};

export const resolve: ResolveHook = async (specifier, context, byNode) => {
  // Asked for, and not listened for, so that an edit is known before the import that follows it.
  for (let edit; (edit = receiveMessageOnPort(ports.edits));) resolver.noteEdits(edit.message as string[]);
  let resolved = resolver.beforeNode(specifier, context);
  try {
    resolved ??= await byNode(specifier, context);
  } catch (error) {
    resolved = resolver.afterFailure(specifier, context, error);
  }
  return resolver.finish(resolved, context);
};

export const load: LoadHook = async (url, context, byNode) => {
  const file = resolver.ownFile(url, context.importAttributes);
  if (file === undefined) return byNode(url, withSource(url, context));

  const { port1, port2: replyTo } = new MessageChannel();
  ports.mainThread.postMessage({ file, replyTo } satisfies SourceRequest, [replyTo]);
  const [{ source, fault }] = (await once(port1, 'message')) as [SourceReply];
  port1.close();
  if (fault) throw Object.assign(new SyntaxError(fault.message), { position: fault.position });
  return source === undefined ? byNode(url, context) : { format: 'module', source, shortCircuit: true };
};

/** Node takes a source that it is given. Reading one itself costs four trips to its thread pool. */
function withSource(url: string, context: LoadHookContext): LoadHookContext {
  if (context.format !== 'module' || !url.startsWith('file:')) return context;
  return Object.assign(context, { source: orElse(undefined, () => readFileSync(new URL(url))) });
}
