import { once } from 'node:events';
import { createServer } from 'node:http';
import { test as base, expect } from '@playwright/test';
import { createShop } from './shop';

/** Every test also holds the page to throwing nothing, breaking no policy, and asking only for its own routes. */
export const test = base.extend({
  page: async ({ page }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()),
    );
    page.on('request', (request) => {
      if (!/^http:\/\/127\.0\.0\.1:\d+(\/v1)?\/(explorer|mcp\?)/.test(request.url()))
        faults.push(request.url());
    });
    await use(page);
    expect(faults).toEqual([]);
  },

  /** Gives the origin of a listener that runs until the test ends. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern
  listen: async ({}, use) => {
    const servers = [];
    await use(async (listener) => {
      const server = createServer(listener).listen(0, '127.0.0.1');
      servers.push(server);
      await once(server, 'listening');
      return `http://127.0.0.1:${server.address().port}`;
    });
    for (const server of servers) server.close().closeAllConnections();
  },

  /** Opens the shop's explorer, at a tool if one is named. */
  openShop: async ({ page, listen }, use) => {
    await use(async (tool, options) => {
      const { app, done } = createShop(options);
      const origin = await listen(app);
      await page.goto(`${origin}/explorer/${tool ? `#/tools/${tool}` : ''}`);
      return { origin, done };
    });
  },
});

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const field = (page, name) => page.getByLabel(name, { exact: true });
export const output = (page) => page.getByRole('region', { name: 'Output' });
export const rows = (page) => page.getByRole('navigation').locator('.row-name');

/** Runs the tool, and gives the JSON of a successful result. */
export async function run(page) {
  await button(page, 'Run').click();
  await expect(output(page).getByRole('status')).toContainText('Done');
  return JSON.parse(await output(page).locator('pre').first().textContent());
}
