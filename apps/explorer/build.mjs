// Builds the page into dist/page.cjs: its HTML, with the script and styles inside, and the policy to send with it.
import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = (path) => new URL(path, import.meta.url);

async function bundle(entry, options) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(here(entry))],
    bundle: true,
    minify: true,
    write: false,
    target: ['chrome123', 'firefox128', 'safari17.5'],
    ...options,
  });
  // A browser turns CRLF into LF before it hashes.
  return outputFiles[0].text.replaceAll('\r\n', '\n');
}

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const preactLicence = await readFile(new URL('LICENSE', import.meta.resolve('preact/package.json')), 'utf8');
const script = await bundle('src/main.tsx', { banner: { js: `/* Holds Preact:\n${preactLicence}*/` } });
const styles = await bundle('src/styles/index.css');

const html = (await readFile(here('src/index.html'), 'utf8'))
  .replace('<style></style>', () => `<style>${styles}</style>`)
  .replace('<script></script>', () => `<script>${script}</script>`);

const policy = [
  "default-src 'none'",
  `script-src ${hashOf(script)}`,
  `style-src ${hashOf(styles)}`,
  "connect-src 'self'",
  'img-src data:',
  'media-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

await mkdir(here('dist'), { recursive: true });
await writeFile(here('dist/page.cjs'), `module.exports = ${JSON.stringify({ html, policy })};\n`);
