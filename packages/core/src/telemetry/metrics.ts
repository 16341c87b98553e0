/**
 * An executor's metrics, in the text format of Prometheus.
 *
 * @example
 * app.get('/tool-metrics', async (req, res) => res.type(metrics.contentType).send(await metrics.text()));
 */
export interface Metrics {
  readonly contentType: string;
  text(): Promise<string>;
}
