import type { ModuleError } from '../errors/module-error';
import type { Deadline } from '../limits/deadline';
import type { Inputs, ModuleContext } from '../module/module';
import { ModuleResult, resultOf, reviser } from '../module/module-result';
import { isRecord } from '../records';

/**
 * Hooks around every call, inside its time limit. A hook that returns nothing leaves the call as it is.
 *
 * @example
 * executor.use({ before: (id, inputs) => ({ ...inputs, tenant: 'acme' }) });
 */
export interface Middleware {
  /** Higher runs earlier in `before`, and later in `after` and `onError`. The default is 100. */
  priority?: number;
  /** Runs before validation. An object that it returns replaces the inputs. */
  before?(id: string, inputs: Inputs, context: ModuleContext): unknown;
  /** It may change the output in place, or return another. The chunks of a stream have gone out by then. */
  after?(id: string, inputs: Inputs, output: unknown, context: ModuleContext): unknown;
  /** What it returns becomes the output, and the call succeeds. */
  onError?(id: string, inputs: Inputs, error: ModuleError, context: ModuleContext): unknown;
}

const DEFAULT_PRIORITY = 100;

export function byPriority(a: Middleware, b: Middleware): number {
  return (b.priority ?? DEFAULT_PRIORITY) - (a.priority ?? DEFAULT_PRIORITY);
}

/** The layers less one hook. A job's acceptance and its run share the hooks, so that each runs once. */
export function withoutHook(layers: readonly Middleware[], hook: 'before' | 'after'): Middleware[] {
  return layers.map((layer) => ({
    before: layer.before?.bind(layer),
    after: layer.after?.bind(layer),
    onError: layer.onError?.bind(layer),
    [hook]: undefined,
  }));
}

interface WrappedCall {
  id: string;
  inputs: Inputs;
  context: ModuleContext;
  deadline: Deadline;
  run: (inputs: Inputs) => Promise<ModuleResult>;
  toModuleError: (thrown: unknown) => ModuleError;
}

/** Runs a call inside layers of middleware, outermost first. Each layer sees what those inside it gave. */
export async function runMiddleware(layers: readonly Middleware[], call: WrappedCall): Promise<ModuleResult> {
  const { id, context, deadline } = call;
  const [layer, ...inner] = layers;
  if (!layer) return deadline.run(() => call.run(call.inputs));

  const replaced = await deadline.run(() => layer.before?.(id, call.inputs, context));
  const inputs = isRecord(replaced) ? replaced : call.inputs;
  let result: ModuleResult;
  try {
    result = await runMiddleware(inner, { ...call, inputs });
  } catch (thrown) {
    const error = call.toModuleError(thrown);
    const recovered = await deadline.windUp(() => layer.onError?.(id, inputs, error, context));
    if (recovered === undefined || recovered === null) throw error;
    return resultOf(recovered);
  }
  if (!layer.after) return result;
  const revise = reviser(result);
  const after = (): unknown => layer.after?.(id, inputs, result.output, context);
  // A stopped call gets here only where an inner layer has recovered it.
  const output = await (deadline.signal.aborted ? deadline.windUp(after) : deadline.run(after));
  return output instanceof ModuleResult ? output : revise(output ?? result.output);
}
