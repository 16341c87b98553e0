// Starts the built project in the working directory, in one of four ways, prints what it found, and ends.
import { pathToFileURL } from 'node:url';

const [way, framework] = process.argv.slice(2);
const { createApp, listen } = await import(pathToFileURL('dist/app.js'));
const app = await createApp();

const WAYS = {
  own: () => listen(app).then(() => ({})),
  async scan() {
    const { scan } = await import(`@x/${framework}-adapter`);
    const start = performance.now();
    const { length } = await scan(app, { onWarning: () => undefined });
    return { tools: length, seconds: (performance.now() - start) / 1000 };
  },
  yaml: () => startMounted('bindings'),
  module: async () => startMounted((await import(pathToFileURL('bindings/index.js'))).bindings),
};

async function startMounted(bindings) {
  const { mountMcp } = await import(`@x/${framework}-adapter`);
  const { registry } = await mountMcp(app, { bindings });
  await listen(app);
  return { tools: registry.list().length };
}

process.stdout.write(JSON.stringify(await WAYS[way]()), () => process.exit());
