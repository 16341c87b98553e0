import { register } from 'prom-client';
import { ModuleError } from '..';
import { executorOf, failureOf, moduleOf } from '../testing/fixtures';

const fail = moduleOf('fail', { execute: ({ code }) => Promise.reject(new ModuleError(code, 'No.')) });

test("calls are counted and timed by ID, apart from the host's metrics", async () => {
  const executor = executorOf([moduleOf('a.b'), fail], { metricsCollector: true, metricsBuckets: [600] });
  await executor.call('a.b');
  await executor.call('a-b');
  await failureOf(executor.call('fail', { code: 'SOLD_OUT' }));
  expect((await executor.metrics.text()).split('\n')).toEqual(
    expect.arrayContaining([
      'xscan_tool_calls_total{tool="a.b",status="success"} 2',
      'xscan_tool_calls_total{tool="fail",status="error"} 1',
      'xscan_tool_errors_total{tool="fail",code="SOLD_OUT"} 1',
      'xscan_tool_duration_seconds_bucket{le="600",tool="a.b"} 2',
    ]),
  );
  expect(register.getMetricsAsArray()).toEqual([]);
});

test('made-up names and codes stop adding series', async () => {
  const executor = executorOf([fail], { metricsCollector: true });
  for (let turn = 0; turn < 150; turn++) {
    await failureOf(executor.call(`guess${turn}`));
    await failureOf(executor.call('fail', { code: `CODE_${turn}` }));
  }
  const text = await executor.metrics.text();
  expect(text).not.toContain('guess');
  expect(text).toContain('{tool="(unknown)",code="MODULE_NOT_FOUND"} 150');
  expect(text).toContain('{tool="fail",code="(other)"} 51');
});

test.each([[[]], [[2, 1]], [[0]], [[NaN]]])('the buckets %j are refused', (metricsBuckets) => {
  expect(() => executorOf([], { metricsCollector: true, metricsBuckets })).toThrow('must be rising numbers');
});
