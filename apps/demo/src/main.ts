import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { Registry } from '@x/core';
import { scan as scanExpress } from '@x/express-adapter';
import { scan as scanHono } from '@x/hono-adapter';
import { scan as scanNest } from '@x/nest-adapter';
import { serve } from '@x/server';
import { sourceReader } from '@x/source-reader';
import { createInventory } from './inventory/create-inventory';
import { app as links } from './links/app';
import { restock } from './restock';
import { app as tasks } from './tasks/app';
import { welcome } from './welcome';

async function main(): Promise<void> {
  const inventory = await createInventory();
  await inventory.init();

  // Doc comments and types are gone from a running app, so they are read from its source.
  const options = { readers: [sourceReader({ entry: __filename })] };
  const registry = new Registry([
    ...(await scanExpress(tasks, options)),
    ...(await scanNest(inventory, options)),
    ...(await scanHono(links, options)),
    restock,
  ]);

  const serveLinks = getRequestListener(links.fetch);
  const serveInventory = inventory.getHttpAdapter().getInstance();
  const restRoutes: RequestListener = (req, res) => {
    if (req.url?.startsWith('/api/links')) void serveLinks(req, res);
    else if (req.url?.startsWith('/api/products')) serveInventory(req, res);
    else tasks(req, res);
  };

  const { url = '', explorerUrl = '' } = await serve(registry, {
    name: 'x-scan-demo',
    transport: 'streamable-http',
    port: Number(process.env.PORT || 8000),
    explorer: true,
    allowExecute: true,
    rpc: true,
    fallback: restRoutes,
    onShutdown: () => inventory.close(),
  });
  console.log(welcome(url, explorerUrl, registry.list()));
}

main().catch((error: unknown) => {
  console.error(`The demo could not start: ${error instanceof Error ? error.message : String(error)}`);
  console.error('To use another port, set PORT.');
  process.exitCode = 1;
});
