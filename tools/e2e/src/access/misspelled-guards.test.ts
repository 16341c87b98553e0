import { defineModule, Executor, mountMcp, Registry, scan, serve, tool } from '@x/express-adapter';
import express from 'express';

const answer = (_req, res) => res.json({});
const definition = { id: 'orders.refund', description: 'Refund an order', execute: () => 'done' };

test.each([
  ['exlude', 'exclude'],
  ['includes', 'include'],
  ['readonly', 'readOnly'],
  ['marked_only', 'markedOnly'],
  ['binding', 'bindings'],
  ['auth', 'authenticator'],
  ['authentication', 'authenticator'],
  ['allowedHost', 'allowedHosts'],
  ['ACL', 'acl'],
  ['approval', 'approve'],
  ['rateLimits', 'rateLimit'],
  ['middlewares', 'middleware'],
])('mountMcp refuses %s, and names %s', (typed, meant) => {
  expect(() => mountMcp(express(), { [typed]: true })).toThrow(
    `There is no option "${typed}". Did you mean ${meant}?`,
  );
});

test('so do scan, serve and the executor', async () => {
  await expect(scan(express(), { excludes: ['^/admin'] })).rejects.toThrow('Did you mean exclude?');
  await expect(serve(new Registry(), { read_only: true })).rejects.toThrow('Did you mean readOnly?');
  expect(() => new Executor(new Registry(), { audit: 'calls.jsonl' })).toThrow('Did you mean auditLog?');
});

test('a key that resembles no guard is let through', async () => {
  expect(await scan(express().get('/tasks', answer), { team: 'shop' })).toHaveLength(1);
});

test('a route whose marker is misspelled is no tool, and stops no other', async () => {
  const app = express()
    .get('/secrets', tool({ hiden: true }), answer)
    .post('/refunds', tool({ requireApproval: true }), answer)
    .get('/tasks', answer);
  const warnings = [];
  const modules = await scan(app, { onWarning: ({ route, message }) => warnings.push([route, message]) });
  expect(modules.map(({ id }) => id)).toEqual(['tasks.list']);
  expect(warnings).toEqual([
    ['GET /secrets', expect.stringContaining('Did you mean hidden?')],
    ['POST /refunds', expect.stringContaining('Did you mean requiresApproval?')],
  ]);
});

test('a module takes requiresApproval where a marker does', async () => {
  const executor = new Executor(new Registry([defineModule({ ...definition, requiresApproval: true })]), {
    approvalHandler: () => false,
  });
  await expect(executor.call('orders.refund')).rejects.toMatchObject({ code: 'APPROVAL_DENIED' });
});

test.each([
  [{ requireApproval: true }, 'Did you mean requiresApproval?'],
  [{ annotations: { requires_approval: true } }, 'Did you mean requiresApproval?'],
  [{ inputShema: {} }, 'Did you mean inputSchema?'],
  [{ examples: [{ inputs: {} }] }, 'needs its examples as a list, each with a title and inputs'],
])('defineModule refuses %j', (mistake, message) => {
  expect(() => defineModule({ ...definition, ...mistake })).toThrow(message);
});
