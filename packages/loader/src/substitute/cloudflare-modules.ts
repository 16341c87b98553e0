import { workerVariables } from './worker-bindings';

class Entrypoint {
  constructor(
    readonly ctx: unknown,
    readonly env: unknown,
  ) {}
}

/** The parts of Cloudflare's built-in modules that mean something on Node. */
export function cloudflareExports(specifier: string): object {
  if (specifier === 'cloudflare:workflows') return { NonRetryableError: class extends Error {} };
  if (specifier !== 'cloudflare:workers') return {};
  return {
    env: workerVariables(process.cwd()),
    waitUntil: () => undefined,
    DurableObject: Entrypoint,
    WorkerEntrypoint: Entrypoint,
    WorkflowEntrypoint: Entrypoint,
    RpcTarget: Object,
  };
}
