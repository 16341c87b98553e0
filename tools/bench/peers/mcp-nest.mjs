import { Payload } from '@nestjs/microservices';
import { McpController, McpStrategy, StreamableHttpTransport, Tool } from '@rekog/mcp-nest';
import { decoratedClass } from '../apps/decorated-class.mjs';
import { SERVER_INFO, TASK_TOOLS } from './task-tools.mjs';

export const ToolsController = decoratedClass(
  'ToolsController',
  McpController(),
  Object.fromEntries(
    TASK_TOOLS.map(({ name, description, inputSchema: parameters, run }) => [
      name,
      { run, decorators: [Tool({ name, description, parameters })], parameters: [Payload()] },
    ]),
  ),
);

export async function mountMcpNest(app, { sessions }) {
  const transport = new StreamableHttpTransport({ statefulMode: sessions, enableJsonResponse: true });
  const strategy = new McpStrategy({ ...SERVER_INFO, transports: [transport] });
  strategy.setHttpAdapter(app.getHttpAdapter());
  app.connectMicroservice({ strategy });
  await app.startAllMicroservices();
}
