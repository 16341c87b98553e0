import { resolve } from 'node:path';
import { parseArguments } from '../arguments/parse-arguments';

const serve = (variables) =>
  parseArguments(
    ['serve'],
    Object.fromEntries(Object.entries(variables).map(([name, text]) => [`APCORE_${name}`, text])),
  );

test.each([
  [{ DEBUG: 'true' }, { logLevel: 'DEBUG' }],
  [{ DEBUG: 'false' }, { logLevel: 'INFO' }],
  [
    { INCLUDE_PATHS: '^/a, v\\d{1,2}', EXCLUDE_PATHS: 'b' },
    { include: ['^/a', 'v\\d{1,2}'], exclude: ['b'] },
  ],
  [{ MODULE_PREFIX: 'shop.' }, { modulePrefix: 'shop' }],
  [
    { MODULE_DIR: 'a', EXTENSIONS_ROOT: 'b' },
    { bindings: resolve('a'), extensionsDir: resolve('b') },
  ],
  [
    { TRANSPORT: 'sse', HOST: '::1', PORT: '1' },
    { transport: 'sse', host: '::1', port: 1 },
  ],
  [
    { SERVE_TRANSPORT: 'sse', SERVE_HOST: '::1', SERVE_PORT: '2', PORT: '1' },
    { transport: 'sse', host: '::1', port: 2 },
  ],
  [
    { SERVER_NAME: 'a', SERVER_VERSION: '2', VALIDATE_INPUTS: '1' },
    { name: 'a', version: '2', validateInputs: true },
  ],
  [{ ACL_PATH: 'acl.yaml' }, { acl: resolve('acl.yaml') }],
  [
    { OBSERVABILITY_LOGGING: 'true', TRACING: 'true', METRICS: 'true' },
    { logCalls: true, tracing: true, metricsCollector: true },
  ],
  [
    { OBSERVABILITY_LOGGING: '{"log_inputs": true, "level": "error"}' },
    { logCalls: true, logInputs: true, logLevel: 'ERROR' },
  ],
  [
    { TRACING: '{"exporter": "stdout", "sampling_rate": 0.5}' },
    { traceExporter: 'stdout', samplingRate: 0.5 },
  ],
  [{ TRACING: '{"enabled": false, "exporter": "stdout"}' }, { tracing: false, traceExporter: undefined }],
  [{ METRICS: '{"buckets": [1, 2]}' }, { metricsCollector: true, metricsBuckets: [1, 2] }],
])('%j gives %j', (variables, settings) => {
  expect(serve(variables)).toMatchObject({ settings, notes: [] });
});

test.each([
  'ENABLED',
  'SCANNERS',
  'BINDING_PATTERN',
  'AUTO_DISCOVER',
  'AUTH_ENABLED',
  'AUTH_STRATEGY',
  'MIDDLEWARES',
  'CONTEXT_FACTORY',
  'EMBEDDED_SERVER',
])('%s gets a word on why it has no effect', (name) => {
  expect(serve({ [name]: 'true' }).notes).toEqual([
    expect.stringMatching(`^APCORE_${name} has no effect. .+`),
  ]);
});

test('an unknown field and a misspelled variable get one too', () => {
  expect(serve({ OBSERVABILITY_LOGGING: '{"redact_sensitive": false}' }).notes).toEqual([
    expect.stringContaining('redact_sensitive in APCORE_OBSERVABILITY_LOGGING has no effect'),
  ]);
  expect(parseArguments([], { XSCAN_READONLY: '1', XSCAN_MY_OWN_TOKEN: 'a' }).notes).toEqual([
    'XSCAN_READONLY has no effect. Did you mean XSCAN_READ_ONLY?',
  ]);
});

test('a bad value names its variable', () => {
  expect(() => serve({ PORT: 'x' })).toThrow('APCORE_PORT: "x" is not a port');
  expect(() => serve({ DEBUG: 'x' })).toThrow('APCORE_DEBUG: "x" is not true or false');
  expect(() => serve({ TRACING: '{x' })).toThrow('APCORE_TRACING: it is not valid JSON');
});

test('a demand for authentication never ends in an open server', () => {
  const env = { APCORE_AUTH_ENABLED: 'true', APCORE_TRANSPORT: 'sse' };
  expect(() => parseArguments(['serve'], env)).toThrow('nothing to check callers with');
  expect(parseArguments(['serve', '--jwt-secret', 's'], env).settings.jwtSecret).toBe('s');
});
