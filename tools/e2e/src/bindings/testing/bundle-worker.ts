import { builtinModules } from 'node:module';
import { build } from 'esbuild';

/** As Wrangler does under `nodejs_compat`: a `require` of one of Node's modules becomes an import. */
const nodeModules = {
  name: 'node-modules',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(node:.*|${builtinModules.join('|')})$`) }, ({ path, kind }) => {
      const name = path.replace(/^(node:)?/, 'node:');
      return kind === 'require-call' ? { path: name, namespace: 'node' } : { path: name, external: true };
    });
    bundler.onLoad({ filter: /./, namespace: 'node' }, ({ path }) => ({
      contents: `import whole from '${path}'; module.exports = whole;`,
    }));
  },
};

/** One minified script, from the built packages. */
export async function bundleWorker(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    plugins: [nodeModules],
    logLevel: 'silent',
  });
  return outputFiles[0].text;
}
