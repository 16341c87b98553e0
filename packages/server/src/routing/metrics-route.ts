import type { Route } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { invalidOption } from '../invalid-option';
import type { Service } from '../mcp/service';
import type { HttpOptions } from '../options/server-options';

/** The route for Prometheus, where the executor counts calls. It names tools, so it is not open. */
export function metricsRoutes({ executor }: Service, options: HttpOptions, base = ''): [string, Route][] {
  const { metrics } = executor;
  if (!metrics && options.metricsCollector) {
    throw invalidOption('metricsCollector has to be given to the Executor that is served.');
  }
  if (!metrics || options.metricsCollector === false) return [];
  const answer: Route['answer'] = async ({ method }) => {
    if (method !== 'GET') throw new Refusal(405, 'Metrics are read with a GET.', { allow: 'GET' });
    return { status: 200, headers: { 'content-type': metrics.contentType }, body: await metrics.text() };
  };
  return [[`${base}/metrics`, { answer }]];
}
