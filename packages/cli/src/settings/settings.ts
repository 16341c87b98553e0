import { FRAMEWORKS } from '@x/loader/internal';
import { BINDING_SETTINGS } from './binding-settings';
import { ACCESS_SETTINGS } from './access-settings';
import { EXPLORER_SETTINGS } from './explorer-settings';
import { EXTENSION_SETTINGS } from './extension-settings';
import { IDENTITY_SETTINGS } from './identity-settings';
import { JOB_SETTINGS } from './job-settings';
import { RECORD_SETTINGS } from './record-settings';
import { RPC_SETTINGS } from './rpc-settings';
import { SETTING_GROUPS, type Setting } from './setting';
import * as types from './value-types';

/** Every setting, under the name of its option. Flags, variables, help and types are all made from here. */
// prettier-ignore
export const SETTINGS = {
  entry: { group: 'App', flag: '--app <entry>', variable: 'XSCAN_APP', key: 'entry', perApp: true,
    type: types.path, help: "the app's entry file or its folder; found when left out" },
  framework: { group: 'App', flag: '-s, --framework <name>', aliases: ['--source'], variable: 'XSCAN_FRAMEWORK', perApp: true,
    type: types.oneOf(FRAMEWORKS), help: 'the kind of app; detected when left out' },
  loadTimeout: { group: 'App', flag: '--load-timeout <seconds>', aliases: ['--timeout'], variable: 'XSCAN_LOAD_TIMEOUT', perApp: true,
    type: types.seconds, default: 30, help: 'how long the app may take to load' },
  openapi: { group: 'App', flag: '--openapi <file>', variable: 'XSCAN_OPENAPI', perApp: true,
    type: types.path, help: "the app's OpenAPI or Swagger document, as JSON or YAML" },
  skipSource: { group: 'App', flag: '--skip-source', variable: 'XSCAN_SKIP_SOURCE', perApp: true,
    type: types.toggle, default: false, help: "start sooner, without the source's types and comments" },
  static: { group: 'App', flag: '--static', variable: 'XSCAN_STATIC', perApp: true,
    type: types.toggle, default: false, help: 'read the routes from the source, and never run the app' },
  live: { group: 'App', flag: '--live', variable: 'XSCAN_LIVE', perApp: true,
    type: types.toggle, default: false, help: "let the app's start-up use its real services, and write to them" },
  logLevel: { group: 'App', flag: '--log-level <level>', variable: 'XSCAN_LOG_LEVEL',
    type: types.oneOf(['DEBUG', 'INFO', 'WARNING', 'ERROR', 'CRITICAL']), default: 'INFO', help: 'how much x-scan logs' },

  include: { group: 'Tools', flag: '--include <regex>', variable: 'XSCAN_INCLUDE', perApp: true,
    type: types.patterns, help: 'only routes whose ID or path matches' },
  exclude: { group: 'Tools', flag: '--exclude <regex>', variable: 'XSCAN_EXCLUDE', perApp: true,
    type: types.patterns, help: 'no route whose ID or path matches' },
  tags: { group: 'Tools', flag: '--tags <tags>', variable: 'XSCAN_TAGS', perApp: true,
    type: types.words, help: 'only tools with all of these tags' },
  prefix: { group: 'Tools', flag: '--prefix <text>', variable: 'XSCAN_PREFIX', perApp: true,
    type: types.text, help: 'only tools whose ID starts with this' },
  readOnly: { group: 'Tools', flag: '--read-only', variable: 'XSCAN_READ_ONLY', perApp: true,
    type: types.toggle, default: false, help: 'only tools that change nothing' },
  markedOnly: { group: 'Tools', flag: '--marked-only', variable: 'XSCAN_MARKED_ONLY', perApp: true,
    type: types.toggle, default: false, help: 'only routes marked with tool() or @Tool()' },
  outputSchemas: { group: 'Tools', flag: '--output-schemas', variable: 'XSCAN_OUTPUT_SCHEMAS', perApp: true,
    type: types.toggle, default: false, help: 'publish output schemas that the app does not enforce' },
  modulePrefix: { group: 'Tools', flag: '--module-prefix <id>', variable: 'XSCAN_MODULE_PREFIX', perApp: true,
    type: types.idPrefix, help: 'put this in front of every ID' },

  url: { group: 'Calls', flag: '--url <base>', variable: 'XSCAN_URL', perApp: true,
    type: types.baseUrl, help: 'send each call to the app that is running there' },
  headers: { group: 'Calls', flag: '-H, --header <header>', variable: 'XSCAN_HEADER', key: 'headers', perApp: true,
    type: types.headers, secret: true, help: "send 'Name: value' with every call" },
  forwardHeaders: { group: 'Calls', flag: '--forward-header <names>', variable: 'XSCAN_FORWARD_HEADER', key: 'forwardHeaders', perApp: true,
    type: types.headerNames, help: "more of the caller's headers to pass to the app" },
  timeout: { group: 'Calls', flag: '--timeout <seconds>', variable: 'XSCAN_TIMEOUT',
    type: types.seconds, default: 30, help: 'how long a call may take' },
  validateInputs: { group: 'Calls', flag: '--validate-inputs', variable: 'XSCAN_VALIDATE_INPUTS',
    type: types.toggle, default: false, help: "check inputs against the tool's schema first" },

  transport: { group: 'Server', flag: '-t, --transport <name>', variable: 'XSCAN_TRANSPORT',
    type: types.oneOf(['stdio', 'streamable-http', 'sse']), default: 'stdio', help: 'how clients connect' },
  host: { group: 'Server', flag: '--host <address>', variable: 'XSCAN_HOST',
    type: types.text, default: '127.0.0.1', help: 'the address to listen on' },
  port: { group: 'Server', flag: '-p, --port <number>', variable: 'XSCAN_PORT',
    type: types.port, default: 8000, help: 'the port to listen on; 0 takes a free one' },
  allowedHosts: { group: 'Server', flag: '--allowed-hosts <names>', variable: 'XSCAN_ALLOWED_HOSTS',
    type: types.words, help: 'the names that the server is reached by, as behind a proxy' },
  allowedOrigins: { group: 'Server', flag: '--allowed-origins <origins>', variable: 'XSCAN_ALLOWED_ORIGINS',
    type: types.words, help: 'the web pages that may call' },
  name: { group: 'Server', flag: '--name <name>', variable: 'XSCAN_SERVER_NAME', key: 'serverName',
    type: types.text, help: 'the server name that clients see' },
  version: { group: 'Server', flag: '--server-version <version>', aliases: ['--version'], variable: 'XSCAN_SERVER_VERSION',
    type: types.text, help: 'the server version that clients see' },
  toolSearch: { group: 'Server', flag: '--tool-search', variable: 'XSCAN_TOOL_SEARCH',
    type: types.toggle, default: false, help: 'list only search_tools, call_tool and pinned tools' },
  pinnedTools: { group: 'Server', flag: '--pin <tools>', variable: 'XSCAN_PIN', key: 'pinnedTools',
    type: types.words, help: 'tools that --tool-search still lists' },
  maxResultBytes: { group: 'Server', flag: '--max-result-bytes <size>', variable: 'XSCAN_MAX_RESULT_BYTES',
    type: types.bytes, default: 100_000, help: 'cut a larger result, with a note' },
  maxRequestBytes: { group: 'Server', flag: '--max-request-bytes <size>', variable: 'XSCAN_MAX_REQUEST_BYTES',
    type: types.bytes, default: 10 * 2 ** 20, help: 'refuse a larger request' },
  maxUnreadBytes: { group: 'Server', flag: '--max-unread-bytes <size>', variable: 'XSCAN_MAX_UNREAD_BYTES',
    type: types.bytes, default: 32 * 2 ** 20, help: 'how much may wait for clients that read slowly' },
  maxSessions: { group: 'Server', flag: '--max-sessions <number>', variable: 'XSCAN_MAX_SESSIONS',
    type: types.count, default: 1000, help: 'how many streams and questions may be open' },
  sessionIdle: { group: 'Server', flag: '--session-idle <seconds>', variable: 'XSCAN_SESSION_IDLE',
    type: types.seconds, default: 1800, help: 'end an SSE session that is silent for this long' },
  dynamic: { group: 'Server', flag: '--dynamic', variable: 'XSCAN_DYNAMIC',
    type: types.toggle, default: false, help: 'tell clients when the app adds routes' },

  ...RPC_SETTINGS,
  ...BINDING_SETTINGS,
  ...EXTENSION_SETTINGS,
  ...EXPLORER_SETTINGS,
  ...IDENTITY_SETTINGS,
  ...ACCESS_SETTINGS,
  ...JOB_SETTINGS,
  ...RECORD_SETTINGS,

  json: { group: 'Output', flag: '--json', variable: 'XSCAN_JSON',
    type: types.toggle, default: false, help: 'print JSON in place of a table, and a failed call as JSON' },

  format: { group: 'Export', flag: '-f, --format <name>', variable: 'XSCAN_FORMAT',
    type: types.oneOf(['openai-tools', 'openai-responses', 'anthropic', 'gemini', 'openapi', 'client']),
    default: 'openai-tools', help: 'what to write' },
  serverUrl: { group: 'Export', flag: '--server-url <url>', variable: 'XSCAN_SERVER_URL',
    type: types.text, help: 'where the app is reached, for the openapi format' },
  strict: { group: 'Export', flag: '--strict', variable: 'XSCAN_STRICT',
    type: types.toggle, default: false, help: "rewrite schemas for OpenAI's strict mode" },
  embedAnnotations: { group: 'Export', flag: '--embed-annotations', variable: 'XSCAN_EMBED_ANNOTATIONS',
    type: types.toggle, default: false, help: "end each description with the tool's annotations" },
} as const satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;

type ValueOf<Row extends Setting> =
  ReturnType<Row['type']['parse']> | (Row extends { default: unknown } ? never : undefined);

export type Settings = { readonly [Name in SettingName]: ValueOf<(typeof SETTINGS)[Name]> };

export const SETTING_ROWS = Object.entries(SETTINGS) as [SettingName, Setting][];

export const GROUPS_IN_USE = SETTING_GROUPS.filter((group) =>
  SETTING_ROWS.some(([, row]) => row.group === group),
);

/** `--port` for `port`. */
export function flagOf(name: SettingName): string {
  return SETTINGS[name].flag.replace(/^-\w, | <.*/g, '');
}
