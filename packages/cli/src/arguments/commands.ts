import type { SettingGroup } from '../settings/setting';

export interface CommandSpec {
  summary: string;
  groups: readonly SettingGroup[];
  /** What each command line is for. */
  examples: Readonly<Record<string, string>>;
}

/** How each command is typed. What it does is in `commands/`, which `--help` never loads. */
export const COMMANDS = {
  scan: {
    summary: 'list the tools that an app gives (the default)',
    groups: ['Scan', 'Bindings', 'App', 'Tools'],
    examples: {
      'x-scan': 'find the app here and list its tools',
      'x-scan src/main.ts --json': 'name the entry; print the schemas too',
      "x-scan --include '^/api' --read-only": 'only some of the routes',
      'x-scan --output yaml': 'write the tools to ./bindings, to review and reword',
    },
  },
  serve: {
    summary: 'serve the tools over MCP',
    groups: ['Server', 'Identity', 'Access', 'Records', 'Calls', 'App', 'Tools'],
    examples: {
      'x-scan serve': 'on stdio, for a client that starts it',
      'x-scan serve -t streamable-http': 'at http://127.0.0.1:8000/mcp',
      "x-scan serve -H 'X-API-Key: secret'": 'send credentials with every call',
    },
  },
  export: {
    summary: "print the tools' definitions for a model's API",
    groups: ['Export', 'App', 'Tools'],
    examples: {
      'x-scan export > tools.json': 'for OpenAI Chat Completions',
      'x-scan export --strict --tags billing': "some tools, for OpenAI's strict mode",
    },
  },
  check: {
    summary: 'exit 1 where the app and its bindings have drifted apart',
    groups: ['Scan', 'App', 'Tools'],
    examples: {
      'x-scan check': 'compare the app here with ./bindings',
      'x-scan check --dir tools --json': 'another directory; the changes as JSON',
    },
  },
} as const satisfies Record<string, CommandSpec>;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];
