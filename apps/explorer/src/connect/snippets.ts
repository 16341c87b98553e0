import type { Inputs } from '@x/core';
import { headersOf, type Credentials } from '../api/credentials';

/** The server as a snippet needs it. */
export interface Target {
  name: string;
  url: string;
  credentials: Credentials;
}

export interface Snippet {
  /** Where it goes. */
  caption: string;
  text: string;
}

/** A header whose secret is left to a variable, so that a snippet can be shared. */
interface Secret {
  start: string;
  header: string;
  variable: string;
}

/** One word of a POSIX shell, in which nothing is expanded. */
function quote(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function secretsOf(credentials: Credentials): Secret[] {
  return Object.entries(headersOf(credentials)).map(([header, value]) =>
    header === 'authorization'
      ? { header: 'Authorization', start: /^\w+ /.exec(value)?.[0] ?? '', variable: 'TOKEN' }
      : { header, start: '', variable: 'API_KEY' },
  );
}

function shellHeaders(flag: string, credentials: Credentials): string[] {
  return secretsOf(credentials).map(
    ({ header, start, variable }) => `${flag} ${quote(`${header}: ${start}`)}"$${variable}"`,
  );
}

function jsonHeaders(credentials: Credentials, mention: (variable: string) => string): object {
  const entries = secretsOf(credentials).map(({ header, start, variable }) => [
    header,
    start + mention(variable),
  ]);
  return entries.length ? { headers: Object.fromEntries(entries) as object } : {};
}

/** Clients put the server's name into each tool's, so it may hold only what a tool's name may. */
function shortName(name: string): string {
  return name.replace(/[^\w]+/g, '-').replace(/^-|-$/g, '') || 'x-scan';
}

/** The call as an agent makes it, which works whether or not the explorer may run tools. */
export function curlOf({ url, credentials }: Target, tool: string, input: Inputs): string {
  const message = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: tool, arguments: input } };
  return [
    `curl ${quote(url)}`,
    "-H 'Content-Type: application/json'",
    ...shellHeaders('-H', credentials),
    `-d ${quote(JSON.stringify(message))}`,
  ].join(' \\\n  ');
}

export const CLIENTS = {
  'Claude Code': ({ name, url, credentials }) => ({
    caption: 'Run in a terminal',
    text: [
      `claude mcp add --transport http ${shortName(name)} ${quote(url)}`,
      ...shellHeaders('--header', credentials),
    ].join(' \\\n  '),
  }),
  // Its file takes only commands, so a bridge stands between.
  'Claude Desktop': ({ name, url, credentials }) => {
    const secrets = secretsOf(credentials);
    const args = [
      ...['-y', 'mcp-remote', url],
      ...(/^http:\/\/(?!(localhost|127\.0\.0\.1)[:/])/.test(url) ? ['--allow-http'] : []),
      ...secrets.flatMap(({ header, variable }) => ['--header', `${header}:\${${variable}}`]),
    ];
    const env = Object.fromEntries(secrets.map(({ start, variable }) => [variable, `${start}<${variable}>`]));
    const server = { command: 'npx', args, ...(secrets.length && { env }) };
    return {
      caption: 'claude_desktop_config.json',
      text: JSON.stringify({ mcpServers: { [shortName(name)]: server } }),
    };
  },
  Cursor: ({ name, url, credentials }) => {
    const server = { url, ...jsonHeaders(credentials, (variable) => `\${env:${variable}}`) };
    return {
      caption: '.cursor/mcp.json',
      text: JSON.stringify({ mcpServers: { [shortName(name)]: server } }),
    };
  },
  'VS Code': ({ name, url, credentials }) => {
    const server = { type: 'http', url, ...jsonHeaders(credentials, (variable) => `\${input:${variable}}`) };
    const inputs = secretsOf(credentials).map(({ header, variable }) => ({
      type: 'promptString',
      id: variable,
      description: header,
      password: true,
    }));
    return {
      caption: '.vscode/mcp.json',
      text: JSON.stringify({ servers: { [shortName(name)]: server }, ...(inputs.length && { inputs }) }),
    };
  },
} satisfies Record<string, (target: Target) => Snippet>;
