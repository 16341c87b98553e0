import type { CallObserver } from '../executor/call-observer';
import type { Logger } from '../logger';

export interface TelemetryOptions {
  /** Log each call. */
  logCalls?: boolean;
}

/** One observer for each kind of record that is turned on, so that what is off costs nothing. */
export function observersOf({ logCalls }: TelemetryOptions, logger: Logger): CallObserver[] {
  const logCall: CallObserver = ({ name, context }, proceed) => {
    logger.info({ module: name, trace_id: context.traceId }, 'Call');
    return proceed(context);
  };
  return logCalls ? [logCall] : [];
}
