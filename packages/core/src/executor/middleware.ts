import type { ModuleError } from '../errors/module-error';
import type { Inputs, ModuleContext } from '../module/module';
import { ModuleResult } from '../module/module-result';

type Awaitable<T> = T | Promise<T>;

/**
 * Hooks around every call. A hook that returns nothing leaves the call as it is.
 *
 * @example
 * executor.use({ before: (id, inputs) => ({ ...inputs, tenant: 'acme' }) });
 */
export interface Middleware {
  /** Higher runs earlier in `before`, and later in `after` and `onError`. The default is 100. */
  priority?: number;
  /** Runs before validation. An object that it returns replaces the inputs. */
  before?(id: string, inputs: Inputs, context: ModuleContext): unknown;
  /** What it returns replaces the output. */
  after?(id: string, inputs: Inputs, output: unknown, context: ModuleContext): unknown;
  /** What it returns becomes the output, and the call succeeds. */
  onError?(id: string, inputs: Inputs, error: ModuleError, context: ModuleContext): unknown;
}

const DEFAULT_PRIORITY = 100;

export function byPriority(a: Middleware, b: Middleware): number {
  return (b.priority ?? DEFAULT_PRIORITY) - (a.priority ?? DEFAULT_PRIORITY);
}

interface WrappedCall {
  id: string;
  inputs: Inputs;
  context: ModuleContext;
  run: (inputs: Inputs) => Awaitable<ModuleResult>;
  toModuleError: (thrown: unknown) => ModuleError;
}

/** Runs a call inside layers of middleware, outermost first. Each layer sees what those inside it gave. */
export async function runMiddleware(layers: readonly Middleware[], call: WrappedCall): Promise<ModuleResult> {
  const [layer, ...inner] = layers;
  if (!layer) return call.run(call.inputs);

  const { id, context } = call;
  const replaced = await layer.before?.(id, call.inputs, context);
  const inputs = typeof replaced === 'object' && replaced !== null ? (replaced as Inputs) : call.inputs;
  let result: ModuleResult;
  try {
    result = await runMiddleware(inner, { ...call, inputs });
  } catch (thrown) {
    const error = call.toModuleError(thrown);
    const recovered = await layer.onError?.(id, inputs, error, context);
    if (recovered === undefined || recovered === null) throw error;
    return replace(recovered);
  }
  const output = await layer.after?.(id, inputs, result.output, context);
  return output === undefined || output === null ? result : replace(output, result);
}

/** The old content is dropped, so that what a hook took out of the output reaches no agent. */
function replace(output: unknown, old?: ModuleResult): ModuleResult {
  return output instanceof ModuleResult ? output : new ModuleResult({ output, http: old?.http });
}
