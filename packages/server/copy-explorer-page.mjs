// The page ships as a module, so that serving it takes no file system.
import { copyFileSync } from 'node:fs';

copyFileSync(
  new URL('../../apps/explorer/dist/page.cjs', import.meta.url),
  new URL('dist/explorer/page.js', import.meta.url),
);
