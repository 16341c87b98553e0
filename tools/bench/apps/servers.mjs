// The ways to serve an app. Each loads only what it needs, so that memory figures are its own.
const QUIET = { logLevel: 'ERROR', onWarning: () => undefined };

const appOf = async (setup) => (await import(`./${setup.framework}.mjs`)).createApp(setup);
const adapterOf = ({ framework }) => import(`@x/${framework}-adapter`);

async function mounting(setup, mount) {
  const { app, start } = await appOf(setup);
  await mount(app, setup);
  return start();
}

/** By name, a function that starts the server and gives its origin. */
export const SERVERS = {
  plain: async (setup) => (await appOf(setup)).start(),
  mounted: (setup) => mounting(setup, async (app) => (await adapterOf(setup)).mountMcp(app, QUIET)),
  async standalone(setup) {
    const { Registry } = await import('@x/core');
    const { serve } = await import('@x/server');
    const { scan } = await adapterOf(setup);
    const registry = new Registry(await scan((await appOf(setup)).app, QUIET));
    const { url } = await serve(registry, { ...QUIET, transport: 'streamable-http', port: 0 });
    return new URL(url).origin;
  },
  'sdk-1': async (setup) => mounting(setup, (await import('../peers/sdk-1.mjs')).mountSdk1),
  'sdk-2': async (setup) => mounting(setup, (await import('../peers/sdk-2.mjs')).mountSdk2),
  async 'mcp-nest'(setup) {
    const { mountMcpNest, ToolsController } = await import('../peers/mcp-nest.mjs');
    return mounting({ ...setup, controllers: [ToolsController] }, mountMcpNest);
  },
};
