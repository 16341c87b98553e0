import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { Registry } from '@x/core';
import { asyncServe } from '@x/server';
import express from 'express';
import { button, field, output, rows, run, test } from './testing/browser-test';
import { manyTools } from './testing/many-tools';
import { createShop, MARKUP } from './testing/shop';

test('search finds tools by name, route and description, and each has a URL', async ({ page, openShop }) => {
  await openShop();
  const search = field(page, 'Search tools');
  await search.fill('DELETE /api/orders');
  await expect(rows(page)).toHaveText(['api-orders-delete']);
  await search.fill('no such thing');
  await expect(page.getByText('No tool matches')).toBeVisible();
  await search.fill('');
  await button(page, 'Warnings').click();
  await rows(page).getByText('api-imports-create').click();
  await expect(page.getByRole('main')).toContainText('give its schema with a marker');

  await button(page, 'All').click();
  await search.fill('place order');
  await search.press('Enter');
  await expect(page).toHaveURL(/#\/tools\/api-orders-create$/);
  await page.reload();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('api-orders-create');
  await expect(page.getByText('body from a marker or binding').first()).toBeVisible();
  await expect(page.getByText(/^about \d+ tokens$/)).toBeVisible();
  await page.goBack();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('api-imports-create');
});

test('one of 1,000 tools is found and run by keyboard alone', async ({ page, listen }) => {
  const options = { explorer: true, allowExecute: true };
  const { handler } = await asyncServe(new Registry(manyTools()), options);
  await page.goto(`${await listen(handler)}/explorer`);
  await expect(page.getByRole('navigation').getByRole('heading')).toHaveCount(10);
  await expect(async () => {
    await page.keyboard.press('/');
    await expect(field(page, 'Search tools')).toBeFocused({ timeout: 1000 });
  }).toPass();
  await page.keyboard.type('jobs part19 get');
  await expect(rows(page)).toHaveText(['api-jobs-part19-get', 'api-jobs-part19-list']);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('api-jobs-part19-list');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('tab', { name: 'Form' })).toBeFocused();
  await page.keyboard.press('Control+Enter');
  await expect(output(page)).toContainText('"part": "part19"');
});

test('a long list starts folded, and a key, a search or a URL unfolds it', async ({ page, listen }) => {
  const { handler } = await asyncServe(new Registry(manyTools()), { explorer: true });
  const url = `${await listen(handler)}/explorer/`;
  await page.goto(url);
  await expect(page.getByRole('button', { expanded: false })).toHaveCount(10);
  await field(page, 'Search tools').focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(rows(page)).toHaveText(Array(100).fill(/^api-billing-/));
  await field(page, 'Search tools').fill('part19');
  await expect(rows(page)).toHaveCount(50);

  await page.goto('about:blank');
  await page.goto(`${url}#/tools/api-jobs-part9-update`);
  await expect(rows(page).getByText('api-jobs-part9-update')).toBeInViewport();
  await page.getByRole('button', { expanded: true }).click();
  await expect(rows(page)).toHaveCount(0);
});

test('markup in a description, a schema or a result does nothing', async ({ page, openShop }) => {
  await openShop('reviews-latest', { name: MARKUP, instructions: MARKUP });
  await expect(page.locator('.description')).toHaveText(MARKUP);
  await field(page, 'mood').selectOption({ label: MARKUP });
  await button(page, 'Run').click();
  await expect(output(page).locator('pre')).toHaveText([MARKUP, /planted/, MARKUP]);
  await expect(output(page).locator('img')).toHaveJSProperty('naturalWidth', 240);
  await expect(page.locator('#planted, #app script, a[href^=javascript]')).toHaveCount(0);
  expect(await page.evaluate(() => window.planted)).toBeUndefined();
});

test('the policy stops a script that did get into the page', async ({ context, listen }) => {
  const page = await context.newPage();
  await page.route('**/explorer/', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${await response.text()}<script>planted=1</script>` });
  });
  await page.goto(`${await listen(createShop().app)}/explorer/`);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('shop');
  expect(await page.evaluate(() => window.planted)).toBeUndefined();
});

test('under a prefix, calls arrive and clients are given the right URL', async ({ page, listen }) => {
  const origin = await listen(express().use('/v1', createShop().app));
  await page.goto(`${origin}/v1/explorer`);
  await expect(page.locator('pre')).toHaveText(`claude mcp add --transport http shop ${origin}/v1/mcp`);
  await page.getByRole('tab', { name: 'VS Code' }).click();
  await expect(page.locator('figcaption')).toContainText('.vscode/mcp.json');
  const config = JSON.parse(await page.locator('pre').textContent());
  expect(config).toEqual({ servers: { shop: { type: 'http', url: `${origin}/v1/mcp` } } });
  await rows(page).getByText('api-me').click();
  expect(await run(page)).toEqual({});
});

test('a narrow screen shows the list or the tool, and never scrolls sideways', async ({ page, openShop }) => {
  await page.setViewportSize({ width: 340, height: 700 });
  await openShop();
  await rows(page).getByText('api-orders-create').click();
  await expect(button(page, 'Run')).toBeInViewport();
  await expect(page.getByRole('navigation')).toBeHidden();
  const overflows = (element) => element.scrollWidth > element.clientWidth;
  expect(await page.locator('html').evaluate(overflows)).toBe(false);
  expect(await page.getByRole('main').evaluate(overflows)).toBe(false);
  await page.getByRole('link', { name: 'All tools' }).click();
  await expect(page.getByRole('navigation')).toBeVisible();
});

test('a result comes into sight under the form, and moves nothing beside it', async ({ page, openShop }) => {
  await page.setViewportSize({ width: 1360, height: 600 });
  await openShop('api-orders-create');
  await field(page, 'name').press('Enter');
  await expect(output(page).getByRole('status')).toBeInViewport();
  await expect(page.getByRole('heading', { level: 1 })).toBeInViewport();
  await page.setViewportSize({ width: 400, height: 600 });
  await field(page, 'name').press('Enter');
  await expect(output(page).getByRole('status')).toBeInViewport();
});

test('both themes pass the WCAG checks of axe, and the choice is kept', async ({ page, openShop }) => {
  const violations = async () => {
    const report = await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa', 'wcag21aa']).analyze();
    return report.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  };
  await openShop('api-orders-create');
  await button(page, 'Run').click();
  await expect(output(page)).toContainText('Failed');
  expect(await violations()).toEqual([]);
  await button(page, 'Use the dark theme').click();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  expect(await violations()).toEqual([]);
  await page.reload();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
});
