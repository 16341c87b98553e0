import type { Deadline } from '../limits/deadline';
import { elicitWithin } from '../limits/elicit-within';
import type { Logger } from '../logger';
import type { Context } from '../module/context';
import type { ModuleCaller, ModuleContext } from '../module/module';
import { notify } from '../notify';
import { withoutUndefined } from '../records';
import { FIND_OPEN, type OpenModuleFinder } from './open-module';

/** The context in which module `id` runs. Its nested calls inherit it, and end when it is stopped. */
export function moduleContext(
  id: string,
  caller: Context & Pick<ModuleContext, 'wantsChunks'>,
  deadline: Deadline,
  executor: ModuleCaller & { logger: Logger },
  findOpen: OpenModuleFinder,
): ModuleContext {
  const { logger } = executor;
  const { signal } = deadline;
  const nested = (given: Partial<Context> = {}): Context => ({
    ...context,
    ...withoutUndefined(given),
    signal: either(signal, given.signal),
  });
  // On Node 20 a literal that begins with a spread and adds keys takes 20 times as long.
  const context: ModuleContext & { [FIND_OPEN]: OpenModuleFinder } = {
    callerId: caller.callChain.at(-1) ?? null,
    ...caller,
    signal,
    callChain: [...caller.callChain, id],
    logger,
    [FIND_OPEN]: findOpen,
    timeLeftMs: () => deadline.timeLeftMs,
    elicit: elicitWithin(deadline, caller),
    reportProgress: (progress) => {
      if (!signal.aborted) notify(() => caller.reportProgress(progress), logger, 'A progress reporter');
    },
    executor: {
      call: (name, inputs, given) => executor.call(name, inputs, nested(given)),
      invoke: (name, inputs, given) => executor.invoke(name, inputs, nested(given)),
      stream: (name, inputs, given) => executor.stream(name, inputs, nested(given)),
    },
  };
  return context;
}

export function either(signal: AbortSignal, other: AbortSignal | undefined): AbortSignal {
  return other && other !== signal ? AbortSignal.any([signal, other]) : signal;
}
