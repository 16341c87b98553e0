import { Counter, Histogram, Registry } from 'prom-client';
import { ModuleError } from '../errors/module-error';
import type { CallObserver } from './call-observer';
import type { Metrics } from './metrics';

const DEFAULT_BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];
/** Modules make up their own codes, and each would be a series for good. */
const MAX_CODES = 100;

/** Counts and times calls in a registry of its own, since the global one is the host's. */
export function callMetrics(buckets: readonly number[] = DEFAULT_BUCKETS): {
  metrics: Metrics;
  observer: CallObserver;
} {
  if (
    !buckets.length ||
    !buckets.every((bound, at) => Number.isFinite(bound) && bound > (buckets[at - 1] ?? 0))
  ) {
    const message = `metricsBuckets must be rising numbers of seconds above 0, not [${buckets.join(', ')}].`;
    throw new ModuleError('CONFIG_INVALID', message);
  }
  const registry = new Registry();
  const registers = [registry];
  const calls = new Counter({
    name: 'xscan_tool_calls_total',
    help: 'Calls that have ended.',
    labelNames: ['tool', 'status'],
    registers,
  });
  const errors = new Counter({
    name: 'xscan_tool_errors_total',
    help: 'Calls that failed or were refused.',
    labelNames: ['tool', 'code'],
    registers,
  });
  const durations = new Histogram({
    name: 'xscan_tool_duration_seconds',
    help: 'How long calls took.',
    labelNames: ['tool'],
    buckets: [...buckets],
    registers,
  });
  const codes = new Set<string>();

  const observer: CallObserver = async ({ module, context }, proceed) => {
    const tool = module?.id ?? '(unknown)';
    const stopTimer = durations.startTimer({ tool });
    try {
      const result = await proceed(context);
      calls.inc({ tool, status: 'success' });
      return result;
    } catch (error) {
      const { code } = error as ModuleError;
      if (codes.size < MAX_CODES) codes.add(code);
      calls.inc({ tool, status: 'error' });
      errors.inc({ tool, code: codes.has(code) ? code : '(other)' });
      throw error;
    } finally {
      stopTimer();
    }
  };
  return { observer, metrics: { contentType: registry.contentType, text: () => registry.metrics() } };
}
