import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { JWTAuthenticator } from '@x/server';
import { SECRET, token } from '../identity/testing/tokens';
import { button, field, output, rows, run, test } from './testing/browser-test';

const tab = (page, name) => page.getByRole('tab', { name, exact: true });

async function signIn(page, text) {
  await button(page, 'Credentials').click();
  await field(page, 'Bearer token').fill(text);
  await button(page, 'Save').click();
}

test('a nested form gives the app typed values, and nothing that was left empty', async ({
  page,
  openShop,
}) => {
  await openShop('api-orders-create');
  await field(page, 'name').fill('Ada');
  for (const [sku, quantity] of [
    ['TEA', '1'],
    ['CUP', '2'],
  ]) {
    await button(page, 'Add to lines').click();
    await field(page, 'sku').last().fill(sku);
    await field(page, 'quantity').last().fill(quantity);
  }
  await button(page, 'Remove lines[0]').click();
  await expect(field(page, 'sku')).toHaveValue('CUP');
  await field(page, 'shipping').selectOption('express');
  await field(page, 'Kind of payment').selectOption('method: invoice');
  await field(page, 'days').fill('30');
  await field(page, 'gift').selectOption('false');
  await button(page, 'Send null as note').click();
  expect(await run(page)).toEqual({
    customer: { name: 'Ada' },
    lines: [{ sku: 'CUP', quantity: 2 }],
    shipping: 'express',
    payment: { method: 'invoice', days: 30 },
    gift: false,
    note: null,
  });
  await expect(output(page).getByRole('status')).toHaveText(/Done 201\s*[\d.]+ m?s/);
});

test("the form and its JSON view hold one value, and the app's complaints reach their fields", async ({
  page,
  openShop,
}) => {
  await openShop('api-orders-create');
  await tab(page, 'Examples').click();
  await button(page, 'Fill the form').click();
  await tab(page, 'JSON').click();
  const json = field(page, 'Arguments as JSON');
  await expect(json).toHaveValue(/"sku": "TEA"/);

  await json.fill('{ "customer": ');
  await tab(page, 'Form').click();
  await expect(json).toHaveValue('{ "customer": ');
  await json.fill('{ "customer": { "name": "A" }, "lines": [{ "sku": "CUP", "quantity": 1 }] }');
  await tab(page, 'Form').click();
  await expect(field(page, 'sku')).toHaveValue('CUP');

  await button(page, 'Run').click();
  await expect(output(page).getByRole('status')).toContainText('Failed 400');
  await expect(output(page).locator('.callout p')).toHaveText('The order is not valid');
  await expect(field(page, 'name')).toHaveAccessibleDescription(/Too small.*at least 2 characters/);
  await expect(field(page, 'sku')).toHaveAttribute('aria-invalid', 'false');
});

test('files, types that hold themselves, and long numbers come through whole', async ({ page, openShop }) => {
  await openShop('api-photos-create');
  await field(page, 'photo').setInputFiles({
    name: 'a.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('héllo'),
  });
  await expect(page.getByText('6 bytes')).toBeVisible();
  expect(await run(page)).toEqual({ name: 'a.txt', text: 'héllo' });

  await rows(page).getByText('categories-add').click();
  await field(page, 'name').fill('Green');
  await button(page, 'Add parent').click();
  await field(page, 'name').nth(1).fill('Tea');
  expect(await run(page)).toEqual({ name: 'Green', parent: { name: 'Tea' } });

  await rows(page).getByText('api-orders-list').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('api-orders-list');
  await button(page, 'Run').click();
  await expect(output(page)).toContainText('"id": 12345678901234567890');
});

test('a background tool says so, shows the schema of its job, and answers with an ID', async ({
  page,
  openShop,
}) => {
  await openShop('stock-count');
  await expect(page.getByText('Runs as a job')).toBeVisible();
  await tab(page, 'Output schema').click();
  await expect(output(page)).toContainText(/Each job's result.*"total"/s);
  expect(await run(page)).toMatchObject({ job_id: expect.any(String) });
});

test('a destructive call asks first', async ({ page, openShop }) => {
  const { done } = await openShop('api-orders-delete');
  await field(page, 'id').fill('7');
  await field(page, 'id').press('Enter');
  await expect(page.getByRole('dialog')).toContainText('"id": "7"');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await field(page, 'id').fill('8');
  await button(page, 'Run').click();
  await button(page, 'Run it').click();
  await expect(output(page)).toContainText('Done 204');
  expect(done).toEqual(['deleted 8']);
});

test("the server's questions are put to the visitor", async ({ page, openShop }) => {
  const { done } = await openShop('api-refunds-create');
  await field(page, 'amount').fill('5');
  await button(page, 'Run').click();
  await button(page, 'Decline').click();
  await expect(output(page)).toContainText('APPROVAL_DENIED');
  await field(page, 'amount').fill('12.5');
  await button(page, 'Run').click();
  await expect(page.getByRole('dialog')).toContainText('exactly these arguments: { "amount": 12.5 }');
  expect(done).toEqual([]);
  await button(page, 'Allow').click();
  await expect(output(page)).toContainText('Done 200');
  expect(done).toEqual(['refunded 12.5']);

  await page.getByRole('link', { name: /staff-greet/ }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('staff-greet');
  await button(page, 'Run').click();
  await field(page, 'nickname').fill('Ada');
  await button(page, 'Answer').click();
  await expect(output(page)).toContainText('Hello, Ada');
});

test('a token opens the list, reaches the app, and stays out of what is copied', async ({
  page,
  openShop,
}) => {
  await openShop('api-me-get', { authenticator: new JWTAuthenticator({ secret: SECRET }) });
  await expect(page.getByText('Sign in to see the tools')).toBeVisible();
  await signIn(page, token({ exp: 1 }));
  await expect(page.getByRole('main')).toContainText('expired');
  const good = token();
  await signIn(page, good);
  await expect(page.getByText('Signed in as ada')).toBeVisible();
  await page.reload();
  expect(await run(page)).toEqual({ sent: `Bearer ${good}` });

  await button(page, 'Connect').click();
  await tab(page, 'Cursor').click();
  await expect(page.getByRole('dialog')).toContainText('"Authorization": "Bearer ${env:TOKEN}"');
  await page.keyboard.press('Escape');
  await button(page, 'Credentials').click();
  await button(page, 'Forget').click();
  await expect(page.getByText('Sign in to see the tools')).toBeVisible();
});

test('with execution off there is no Run, and the copied curl carries any text as it is', async ({
  page,
  openShop,
}) => {
  await openShop('categories-add', {
    allowExecute: undefined,
    authenticator: new JWTAuthenticator({ secret: SECRET }),
  });
  const good = token();
  await signIn(page, good);
  const name = `it's "$(echo no)" \`echo no\` $HOME \\ ! ;\nnext`;
  await field(page, 'name').fill(name);
  await expect(button(page, 'Run')).toHaveCount(0);
  await button(page, 'Copy as curl').click();
  await expect(button(page, 'Copied')).toBeVisible();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  expect(command).not.toContain(good);
  const env = { PATH: process.env.PATH, TOKEN: good };
  const { stdout } = await promisify(exec)(command, { shell: 'sh', env });
  expect(JSON.parse(stdout).result.structuredContent).toEqual({ name });
});
