import type { Logger, ModuleContext } from '@x/core';

type Fields = Record<string, unknown>;

/** Our context, with what modules that were written for apcore expect of one. */
export function apcoreContext(context: ModuleContext): object {
  const { signal, logger, traceId, callChain } = context;
  // apcore's logger takes the message first, and ours the fields.
  const at = (level: keyof Logger) => (first: string | Fields, second?: string | Fields) => {
    const [fields, message] = typeof first === 'string' ? [second, first] : [first, second];
    const call = { trace_id: traceId, module: callChain.at(-1) };
    logger[level]({ ...call, ...(fields as Fields) }, message as string);
  };
  return {
    ...context,
    logger: {
      trace: at('debug'),
      debug: at('debug'),
      info: at('info'),
      warn: at('warn'),
      error: at('error'),
      fatal: at('error'),
    },
    cancelToken: {
      signal,
      get isCancelled() {
        return signal.aborted;
      },
      check: () => signal.throwIfAborted(),
    },
  };
}
