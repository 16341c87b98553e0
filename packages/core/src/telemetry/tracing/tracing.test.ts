import { trace } from '@opentelemetry/api';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { executorOf, failureOf, moduleOf } from '../../testing/fixtures';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const PARENT = '00f067aa0ba902b7';
const from = (traceparent) => ({ request: { headers: { traceparent } } });

const modules = [
  moduleOf('look', { execute: (_, { request }) => request.headers.traceparent }),
  moduleOf('fail', { execute: () => Promise.reject(new Error('Broken')) }),
];
const traced = (options = {}, more = []) =>
  executorOf([...modules, ...more], { traceExporter: 'in_memory', ...options });

test("spans join the caller's trace, nest, and are passed on", async () => {
  const outer = moduleOf('outer', { execute: (_, context) => executor.call('look', {}, context) });
  const executor = traced({}, [outer]);
  const seen = await executor.call('outer', {}, from(`00-${TRACE}-${PARENT}-01`));
  const [first, second] = executor.spans;
  expect(executor.spans).toMatchObject([
    { name: 'execute_tool look', trace_id: TRACE, parent_span_id: second.span_id },
    { name: 'execute_tool outer', trace_id: TRACE, parent_span_id: PARENT, status: 'ok' },
  ]);
  expect(seen).toBe(`00-${TRACE}-${first.span_id}-01`);
});

test.each([undefined, 'nonsense', `00-${'0'.repeat(32)}-${PARENT}-01`, `ff-${TRACE}-${PARENT}-01`])(
  'the traceparent %s starts a new trace, which the error names',
  async (traceparent) => {
    const executor = traced();
    const { traceId, code } = await failureOf(executor.call('fail', {}, from(traceparent)));
    expect(traceId).not.toBe(TRACE);
    expect(executor.spans).toMatchObject([
      { trace_id: traceId, parent_span_id: null, status: 'error', attributes: { 'error.type': code } },
    ]);
  },
);

test.each([
  [{ samplingStrategy: 'full' }, '00', ['ok', 'error']],
  [{ samplingStrategy: 'off' }, '01', []],
  [{ samplingRate: 1 }, undefined, ['ok', 'error']],
  [{ samplingRate: 0 }, undefined, []],
  [{ samplingStrategy: 'proportional', samplingRate: 0 }, '01', ['ok', 'error']],
  [{ samplingStrategy: 'proportional', samplingRate: 1 }, '00', []],
  [{ samplingStrategy: 'error_first' }, undefined, ['error']],
  [{ samplingStrategy: 'error_first' }, '00', ['error']],
  [{ samplingStrategy: 'error_first', samplingRate: 1 }, undefined, ['ok', 'error']],
])("%j with the caller's flags %s keeps %j", async (options, flags, kept) => {
  const executor = traced(options);
  const context = from(flags && `00-${TRACE}-${PARENT}-${flags}`);
  await executor.call('look', {}, context);
  await failureOf(executor.call('fail', {}, context));
  expect(executor.spans.map(({ status }) => status)).toEqual(kept);
});

test('a rate keeps about its share, and tells the app which', async () => {
  const executor = traced({ samplingRate: 0.25 });
  const seen = await Promise.all(Array.from({ length: 800 }, () => executor.call('look')));
  expect(seen.filter((traceparent) => traceparent.endsWith('-01'))).toHaveLength(executor.spans.length);
  // Eight standard deviations either way.
  expect(Math.abs(executor.spans.length - 200)).toBeLessThan(100);
});

test("without an exporter, spans go to the host's SDK, even one that starts later", async () => {
  const executor = executorOf(modules, { tracing: true });
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  expect(trace.setGlobalTracerProvider(provider)).toBe(true);
  await executor.call('look');
  await provider.forceFlush();
  trace.disable();
  expect(exporter.getFinishedSpans().map(({ name }) => name)).toEqual(['execute_tool look']);
});

test.each([
  [{ traceExporter: 'zipkin' }, 'traceExporter must be one of stdout, in_memory, otlp'],
  [{ samplingStrategy: 'some' }, 'samplingStrategy must be one of'],
  [{ samplingRate: 2 }, 'samplingRate must be a number from 0 to 1'],
  [{ traceExporter: 'otlp', otlpEndpoint: 'collector' }, 'otlpEndpoint must be a URL'],
  [{ traceExporter: undefined, tracing: true, samplingRate: 0.5 }, 'Sampling needs a trace exporter'],
])('%j is refused', (options, message) => {
  expect(() => traced(options)).toThrow(message);
});
