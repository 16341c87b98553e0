import { SETTING_GROUPS, type SettingGroup } from '../settings/setting';
import type { SettingName } from '../settings/settings';

export interface CommandSpec {
  summary: string;
  groups: readonly SettingGroup[];
  /** Single settings of other groups that it takes too. */
  borrows?: readonly SettingName[];
  /** Its flags that are no settings, since they say what one run is to do. */
  actions?: Readonly<Record<string, string>>;
  /** It takes the flags of its groups, but its help does not list them. */
  hidesSettings?: boolean;
  /** What each command line is for. */
  examples: Readonly<Record<string, string>>;
}

/** How each command is typed. What it does is in `commands/`, which `--help` never loads. */
export const COMMANDS = {
  scan: {
    summary: 'list the tools that an app gives (the default)',
    groups: ['Output', 'Scan', 'Bindings', 'App', 'Tools'],
    borrows: ['url'],
    examples: {
      'x-scan': 'find the app here and list its tools',
      'x-scan src/main.ts --json': 'name the entry; print the schemas too',
      "x-scan --include '^/api' --read-only": 'only some of the routes',
      'x-scan --output yaml': 'write the tools to ./bindings, to review and reword',
    },
  },
  serve: {
    summary: 'serve the tools over MCP',
    groups: ['Server', 'Identity', 'Access', 'Jobs', 'Records', 'Calls', 'App', 'Tools'],
    examples: {
      'x-scan serve': 'on stdio, for a client that starts it',
      'x-scan serve -t streamable-http': 'at http://127.0.0.1:8000/mcp',
      "x-scan serve -H 'X-API-Key: secret'": 'send credentials with every call',
      'x-scan serve --url http://localhost:3000': 'call the app that is running there',
    },
  },
  export: {
    summary: "print the tools for a model's API, as OpenAPI, or as a typed client",
    groups: ['Export', 'App', 'Tools'],
    borrows: ['acl', 'url'],
    examples: {
      'x-scan export > tools.json': 'for OpenAI Chat Completions',
      'x-scan export --strict --tags billing': "some tools, for OpenAI's strict mode",
      'x-scan export -f openapi > openapi.json': "describe the app's own routes",
      'x-scan export -f client > client.ts': 'call the tools from TypeScript',
    },
  },
  list: {
    summary: 'list every module, scanned or hand-written',
    groups: ['Output', 'App', 'Tools'],
    borrows: ['acl', 'url'],
    examples: { 'x-scan list --prefix orders': 'the IDs that x-scan call takes' },
  },
  call: {
    summary: 'run one module, with flags made from its schema',
    groups: ['Output', 'Calls', 'Access', 'Records', 'App', 'Tools'],
    actions: {
      '--input <json>': 'all inputs as JSON: a file, - for stdin, or the object itself',
      '-y, --yes': 'approve the call without being asked',
      '--raw': 'print text or bytes as they are, not as JSON',
    },
    examples: {
      'x-scan call math.add --a 5 --b 10': 'print the result as JSON',
      'x-scan call math.add --help': "show a module's inputs; for a prefix, its modules",
      'x-scan call math.add --input - < in.json': 'take the inputs from stdin',
    },
  },
  check: {
    summary: 'exit 1 where the app and its bindings have drifted apart',
    groups: ['Output', 'Scan', 'App', 'Tools'],
    examples: {
      'x-scan check': 'compare the app here with ./bindings',
      'x-scan check --dir tools --json': 'another directory; the changes as JSON',
    },
  },
  worker: {
    summary: 'run background jobs from Redis',
    groups: ['Jobs', 'Access', 'Records', 'Calls', 'App', 'Tools'],
    examples: { 'x-scan worker --redis redis://localhost': 'run the jobs that x-scan serve --redis accepts' },
  },
  config: {
    summary: 'show the settings in force, or start a config file',
    groups: SETTING_GROUPS,
    actions: {
      '--show': 'print each value and where it came from (the default); it takes --json and any setting',
      '--init': 'write x-scan.yaml, unless there are settings already',
    },
    hidesSettings: true,
    examples: { 'x-scan config --init': 'write x-scan.yaml, with every setting as a comment' },
  },
} as const satisfies Record<string, CommandSpec>;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];
