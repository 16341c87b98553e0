import { describeIssues, invalidInputs } from '../errors/invalid-inputs';
import { ModuleError } from '../errors/module-error';
import type { Inputs, Module, ModuleContext } from '../module/module';
import { ModuleResult, resultOf } from '../module/module-result';

/** Takes one chunk of a streaming module. The module waits for it before it goes on. */
export type ChunkSink = (chunk: unknown) => Promise<void>;

interface Run {
  context: ModuleContext;
  validateInputs: boolean;
  onChunk: ChunkSink | undefined;
}

/** The innermost steps of a call: check the inputs, execute, check the output. */
export async function runModule(module: Module, inputs: Inputs, run: Run): Promise<ModuleResult> {
  const accepted = await acceptedInputs(module, inputs, run.validateInputs);
  run.context.signal.throwIfAborted();
  const returned = await module.execute(accepted, run.context);
  const result = resultOf(isAsyncIterable(returned) ? await drain(returned, run) : returned);
  return module.validateOutput ? heldToSchema(result, module) : result;
}

async function acceptedInputs(module: Module, inputs: Inputs, always: boolean): Promise<Inputs> {
  if (module.judgesOwnInputs && !always) return inputs;
  const validation = await module.validateInputs(inputs);
  if (validation.issues) throw invalidInputs(validation.issues);
  // A route applies its own defaults, so it gets just what was sent.
  return module.judgesOwnInputs ? inputs : (validation.value as Inputs);
}

async function heldToSchema(result: ModuleResult, module: Module): Promise<ModuleResult> {
  const validation = await module.validateOutput?.(result.output);
  if (!validation?.issues) {
    const { http } = result;
    const rich = result.content.some(({ type }) => type !== 'text');
    return new ModuleResult({
      output: validation?.value,
      structured: true,
      http,
      content: rich ? result.content : undefined,
    });
  }
  throw new ModuleError(
    'MODULE_EXECUTE_ERROR',
    `${module.id} ran, but its output does not fit its output schema.`,
    {
      cause: new Error(describeIssues(validation.issues)),
    },
  );
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown, unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

async function drain(stream: AsyncIterable<unknown, unknown>, { context, onChunk }: Run): Promise<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  const chunks: unknown[] = [];
  try {
    for (let step = await iterator.next(); ; step = await iterator.next()) {
      if (step.done) return step.value ?? chunks;
      context.signal.throwIfAborted();
      chunks.push(step.value);
      const [shown] = resultOf(step.value).content;
      context.reportProgress({
        progress: chunks.length,
        ...(shown?.type === 'text' && { message: shown.text }),
      });
      await onChunk?.(step.value);
      // A generator that never waits would otherwise starve the timer that has to stop it.
      if (chunks.length % 256 === 0) await new Promise((resume) => setTimeout(resume));
    }
  } finally {
    await iterator.return?.();
  }
}
