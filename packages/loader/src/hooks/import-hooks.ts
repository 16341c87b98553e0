// Node runs this file on its module hooks thread. It resolves here, and has the main thread compile.
import { once } from 'node:events';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { facadeFor } from '../compile/facade';
import { forgetResolutions, resolveSource } from '../compile/resolve-source';
import { isProjectSource, needsCompiling } from '../compile/source-kind';
import { substituteFor } from '../substitute/substitute-for';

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

let ports: HookPorts;
const versions = new Map<string | undefined, number>();
const jsonFiles = new Set<string>();

const fileOf = (url?: string) => (url?.startsWith('file:') ? fileURLToPath(url) : undefined);

export const initialize: InitializeHook<HookPorts> = (given) => {
  ports = given;
};

export const resolve: ResolveHook = async (specifier, context, byNode) => {
  noteEdits();
  const importer = fileOf(context.parentURL);
  if (importer !== undefined && substituteFor(specifier, importer)) {
    return {
      url: `data:text/javascript,${encodeURIComponent(facadeFor(specifier, importer))}`,
      shortCircuit: true,
    };
  }
  if (importer === undefined) return byNode(specifier, context);

  const find = () => resolveSource(fileOf(specifier) ?? specifier, importer, 'module');
  const found = (file: string) => ({ url: pathToFileURL(file).href, shortCircuit: true });
  const own = needsCompiling(importer) ? find() : undefined;
  let resolved;
  try {
    resolved = own !== undefined && isProjectSource(own) ? found(own) : await byNode(specifier, context);
  } catch (error) {
    // Also for a package: one that is made for bundlers leaves out extensions.
    const file = find();
    if (file === undefined) throw error;
    resolved = found(file);
  }
  const version = versions.get(fileOf(resolved.url));
  const url = version ? `${resolved.url}?version=${version}` : resolved.url;
  if (resolved.url.endsWith('.json') && !context.importAttributes.type) jsonFiles.add(url);
  return { ...resolved, url };
};

/** Asked for, and not listened for, so that an edit is known before the import that follows it. */
function noteEdits(): void {
  for (let edit; (edit = receiveMessageOnPort(ports.edits));) {
    forgetResolutions();
    for (const file of edit.message as string[]) versions.set(file, (versions.get(file) ?? 0) + 1);
  }
}

export const load: LoadHook = async (url, context, byNode) => {
  const file = fileOf(url);
  const isBareJson = jsonFiles.has(url) && !context.importAttributes.type;
  if (file === undefined || !(isProjectSource(file) || isBareJson)) return byNode(url, context);

  const { port1, port2: replyTo } = new MessageChannel();
  ports.mainThread.postMessage({ file, replyTo } satisfies SourceRequest, [replyTo]);
  const [{ source, fault }] = (await once(port1, 'message')) as [SourceReply];
  port1.close();
  if (fault) throw Object.assign(new SyntaxError(fault.message), { position: fault.position });
  return source === undefined ? byNode(url, context) : { format: 'module', source, shortCircuit: true };
};
