import { setTimeout as delay } from 'node:timers/promises';
import { ToolListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { connect, OLD_SDK } from '../../cli/testing/sdk-clients';
import { startCommand } from '../../cli/testing/start-command';

/** Serves the `extensions` folder of a project, unless `args` name another, with a client connected. */
export async function serveExtensions(cwd, { args = [], env = {} } = {}) {
  const flags = ['--extensions-dir', 'extensions', '-t', 'streamable-http', '--port', '0', ...args];
  const command = startCommand(['serve', ...flags], { cwd, env });
  let log = '';
  command.child.stderr.on('data', (text) => (log += text));
  const [url] = await command.logged(/http:\/\/127\.0\.0\.1:\d+\/\w+(?=\n)/);
  const client = await connect(OLD_SDK, new OLD_SDK.Http(new URL(url)));
  const server = {
    ...command,
    client,
    notifications: 0,
    log: () => log,
    tools: async () => Object.fromEntries((await client.listTools()).tools.map((tool) => [tool.name, tool])),
    /** The output, or the text of an error. */
    async call(name, inputs = {}, options = {}) {
      const result = await client.callTool({ name, arguments: inputs }, undefined, options);
      return result.isError ? result.content[0].text : (result.structuredContent ?? result.content[0]?.text);
    },
    async stop() {
      await client.close();
      command.child.kill('SIGTERM');
      return command.ended;
    },
  };
  client.setNotificationHandler(ToolListChangedNotificationSchema, () => void server.notifications++);
  return server;
}

/** Tries a check until it passes, and throws its last failure if it never does. */
export async function eventually(check) {
  for (let tries = 0; tries < 400; tries++) {
    try {
      return await check();
    } catch {
      await delay(100);
    }
  }
  return check();
}
