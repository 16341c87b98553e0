import { snapshot } from '../approval/snapshot';
import { describeIssues, invalidInputs } from '../errors/invalid-inputs';
import { ModuleError } from '../errors/module-error';
import { inputsAsJson } from '../jobs/inputs-as-json';
import type { Inputs, Module, ModuleContext } from '../module/module';
import { resultOf, reviser, type ModuleResult } from '../module/module-result';
import { drain, type ChunkSink } from './drain';
import { meantInputs } from './meant-inputs';

interface Run {
  context: ModuleContext;
  validateInputs: boolean;
  sink: ChunkSink | undefined;
  /** Present where the call needs approval. It returns only on a yes. */
  approve: ((inputs: Inputs) => Promise<void>) | undefined;
}

/** The innermost steps of a call: check the inputs, have them approved, execute, check the output. */
export async function runModule(
  module: Module,
  inputs: Inputs,
  { context, validateInputs, sink, approve }: Run,
): Promise<ModuleResult> {
  // The caller and the middleware still hold the inputs, and could change them while the person reads.
  const accepted = await acceptedInputs(module, approve ? snapshot(inputs) : inputs, validateInputs);
  if (approve) await approve(accepted);
  context.signal.throwIfAborted();
  forbidRetryIfStopped(module, context.signal);
  const returned = await module.execute(accepted, context);
  return heldToSchema(
    resultOf(isAsyncIterable(returned) ? await drain(returned, context, sink) : returned),
    module,
  );
}

/** The same checks for a background module, whose execution is left to a job. */
export async function deferModule(
  module: Module,
  inputs: Inputs,
  { context, validateInputs, approve }: Run,
  enqueue: (inputs: Inputs) => Promise<ModuleResult>,
): Promise<ModuleResult> {
  // The job gets the inputs as they were sent, since a schema's transforms may give what cannot be stored.
  const sent = inputsAsJson(inputs);
  const accepted = await acceptedInputs(module, snapshot(sent), validateInputs);
  module.preflight?.(accepted, context);
  if (approve) await approve(accepted);
  forbidRetryIfStopped(module, context.signal);
  return enqueue(sent);
}

async function acceptedInputs(module: Module, inputs: Inputs, always: boolean): Promise<Inputs> {
  if (module.judgesOwnInputs && !always) return inputs;
  const validation = await module.validateInputs(meantInputs(inputs, module.inputSchema));
  if (validation.issues) throw invalidInputs(validation.issues);
  // A route applies its own defaults, so it gets just what was sent.
  return module.judgesOwnInputs ? inputs : (validation.value as Inputs);
}

/** A write that is stopped may have had its effect, which a retry would double. */
function forbidRetryIfStopped({ annotations }: Module, signal: AbortSignal): void {
  if (annotations.readonly || annotations.idempotent) return;
  signal.addEventListener('abort', () => {
    if (signal.reason instanceof ModuleError) signal.reason.retryable = false;
  });
}

async function heldToSchema(result: ModuleResult, { id, validateOutput }: Module): Promise<ModuleResult> {
  if (!validateOutput) return result;
  const revise = reviser(result);
  const validation = await validateOutput(result.output);
  if (!validation.issues) return revise(validation.value, true);
  throw new ModuleError('MODULE_EXECUTE_ERROR', `${id} ran, but its output does not fit its output schema.`, {
    cause: new Error(describeIssues(validation.issues)),
  });
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown, unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}
