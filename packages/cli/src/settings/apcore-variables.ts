import { toggle } from './value-types';

/** What one of apcore's variables means here. */
export type ApcoreVariable =
  | {
      /** The config key of the setting that it gives. */
      key: string;
      /** Turns its text into the texts of that setting. */
      convert?: (text: string) => string[];
      /** It may hold a JSON object in place of `true`. These are the settings that its fields give. */
      fields?: Readonly<Record<string, string>>;
    }
  | { noEffect: string };

/** A comma inside braces belongs to a pattern, as in `\d{1,2}`. */
const commaSeparated = (text: string): string[] =>
  text.split(/,(?![^{]*\})/).flatMap((pattern) => pattern.trim() || []);

/** By their names after `APCORE_`. Of two that give one setting, the earlier wins. */
// prettier-ignore
export const APCORE_VARIABLES: Readonly<Record<string, ApcoreVariable>> = {
  DEBUG: { key: 'logLevel', convert: (text) => (toggle.parse([text]) ? ['DEBUG'] : []) },
  INCLUDE_PATHS: { key: 'include', convert: commaSeparated },
  EXCLUDE_PATHS: { key: 'exclude', convert: commaSeparated },
  MODULE_PREFIX: { key: 'modulePrefix', convert: (text) => [text.replace(/\.$/, '')] },
  MODULE_DIR: { key: 'bindings' },
  EXTENSIONS_ROOT: { key: 'extensionsDir' },
  SERVE_TRANSPORT: { key: 'transport' },
  TRANSPORT: { key: 'transport' },
  SERVE_HOST: { key: 'host' },
  HOST: { key: 'host' },
  SERVE_PORT: { key: 'port' },
  PORT: { key: 'port' },
  SERVER_NAME: { key: 'serverName' },
  SERVER_VERSION: { key: 'serverVersion' },
  ACL_PATH: { key: 'acl' },
  VALIDATE_INPUTS: { key: 'validateInputs' },
  OBSERVABILITY_LOGGING: { key: 'logCalls', fields: {
    log_inputs: 'logInputs', log_outputs: 'logOutputs', level: 'logLevel', format: 'logFormat' } },
  TRACING: { key: 'tracing', fields: {
    exporter: 'traceExporter', sampling_rate: 'samplingRate', sampling_strategy: 'samplingStrategy',
    otlp_endpoint: 'otlpEndpoint', endpoint: 'otlpEndpoint', otlp_service_name: 'serviceName', service_name: 'serviceName' } },
  METRICS: { key: 'metrics', fields: { buckets: 'metricsBuckets' } },
  EXPLORER_ENABLED: { key: 'explorer' },
  EXPLORER_PREFIX: { key: 'explorerPrefix' },
  EXPLORER_ALLOW_EXECUTE: { key: 'allowExecute' },

  ENABLED: { noEffect: 'x-scan runs only when you start it.' },
  EMBEDDED_SERVER: { noEffect: 'To serve from inside the app, call mountMcp().' },
  SCANNERS: { noEffect: 'The framework is detected. To choose one, use --framework.' },
  AUTO_DISCOVER: { noEffect: 'Modules are loaded from the folders that --bindings and --extensions-dir name.' },
  BINDING_PATTERN: { noEffect: 'Every binding file in the --bindings folder is loaded.' },
  AUTH_ENABLED: { noEffect: 'Callers are checked whenever a key is given. If it is true and there is none, no HTTP server starts.' },
  AUTH_STRATEGY: { noEffect: 'The keys that are given decide how callers are checked.' },
  MIDDLEWARES: { noEffect: "The app's own middleware runs on each call. Add more in code, with executor.use()." },
  CONTEXT_FACTORY: { noEffect: "A call's identity comes from its credentials. In code, give an authenticator." },
};
