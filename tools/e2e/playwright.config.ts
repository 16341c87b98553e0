import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { defineConfig } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((dir) => NAMES.map((name) => join(dir, name)));

// The commands that tests start inherit this, and so stay out of the user's own cache.
process.env.XDG_CACHE_HOME = join(__dirname, '../../node_modules/.cache/tests');

export default defineConfig({
  testDir: 'src',
  testMatch: '**/*.spec.ts',
  outputDir: 'test-results',
  reporter: 'list',
  workers: 1,
  forbidOnly: !!process.env.CI,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  build: { external: ['**/dist/**'] },
  use: {
    viewport: { width: 1360, height: 860 },
    permissions: ['clipboard-read', 'clipboard-write'],
    launchOptions: {
      // With neither, Playwright looks for a browser of its own, and says how to install one.
      executablePath: process.env.CHROMIUM_PATH || onPath.find((path) => existsSync(path)),
      args: ['--disable-gpu', '--disable-quic'],
    },
  },
});
