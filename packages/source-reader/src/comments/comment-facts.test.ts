import { parsePath } from '@x/scanner';
import ts from 'typescript';
import { commentFacts } from './comment-facts';

const ROUTE = {
  method: 'PUT',
  path: '/tasks/:id',
  template: parsePath('/tasks/:id', 'braces'),
  handlers: [],
};
const STATED = [
  {
    source: 'validator',
    inputs: {
      path: { properties: { id: { type: 'integer' } } },
      query: { properties: { notify: { type: 'boolean' } } },
      body: { properties: { title: { type: 'string' } } },
    },
  },
];

/** The facts of the one `put` call in the code. */
function factsIn(code) {
  const file = ts.createSourceFile('app.js', `'use strict';\n${code}`, ts.ScriptTarget.ESNext, true);
  const find = (node) =>
    ts.isCallExpression(node) && node.expression.name?.text === 'put' ? node : node.forEachChild(find);
  return commentFacts({ middleware: [], registration: find(file) }, ROUTE, STATED);
}

const factsOf = (comment) => factsIn(`${comment}\nrouter.put('/:id', update);`);

describe('descriptions', () => {
  it.each([
    ['/** Rename a task. */', 'Rename a task.'],
    ['// rename a task\n// of the caller', 'Rename a task of the caller'],
    ['/*\n * Rename a task\n */', 'Rename a task'],
    ['// Update task', 'Update task'],
    ['// Rename a task (admin only)', 'Rename a task (admin only)'],
    ['// Login for admins', 'Login for admins'],
    ['// 更新任务', '更新任务'],
    ['// @desc    Rename a task\n// @route   PUT /tasks/:id\n// @access  Private', 'Rename a task'],
    ['/**\n * PUT /tasks/:id\n * Rename a task\n */', 'Rename a task'],
    ['// PUT /tasks/:id - Rename a task', 'Rename a task'],
    ['// Delete and/or rename a task', 'Delete and/or rename a task'],
    ['/** @api {put} /tasks/:id Rename a task */', 'Rename a task'],
    ['/**\n * @summary Rename\n * @description Keeps the rest.\n */', 'Rename\n\nKeeps the rest.'],
    ['/**\n * Rename.\n *\n * - once\n * - twice\n */', 'Rename.\n\n- once\n- twice'],
    ['/** Rename a {@link Task}. */', 'Rename a Task.'],
    ['/** Rename a task. */\n// eslint-disable-next-line', 'Rename a task.'],
    ['// Rename a task\n// TODO: check the owner', 'Rename a task'],
    ['/**\n * Rename a task\n * @openapi\n * /tasks/{id}:\n *   put: {}\n */', 'Rename a task'],
  ])('reads %j', (comment, description) => {
    expect(factsOf(comment).description).toBe(description);
  });

  it.each([
    '// PUT /tasks/:id',
    '/** PUT /tasks/{id} */',
    '// Route: PUT api/tasks/:id',
    '/** Copyright (c) 2020 Acme. All rights reserved. */',
    '/**\n * Things about tasks\n * @module tasks\n */',
    "// router.put('/old', rename);",
    "// router.put('/old', (req, res) => {\n//   res.end()\n// })",
    '// eslint-disable-next-line no-console',
    '// @ts-expect-error the types are wrong',
    '// ===== Tasks of a user =====',
    '// -----------\n// Tasks of a user\n// -----------',
    '/** Task routes */',
    '// Status code',
    '/** Authentication required */',
    '// Protected route (admin only)',
    '// Requires a valid JWT token.',
    '/** Login required */',
    '// TODO make this faster',
    '// Rename a task\n',
    'setUp(); // before all of the routes',
    '/**\n * @swagger\n * /tasks/{id}:\n *   put:\n *     summary: Rename\n */',
  ])('passes over %j', (comment) => {
    expect(factsOf(comment).description).toBeUndefined();
  });

  it.each([
    ["router.route('/:id')\n// Show a task\n.get(show)\n// Rename a task\n.put(update);", 'Rename a task'],
    ["// Rename a task\nrouter.route('/:id').put(update);", 'Rename a task'],
    ["// Work with one task\nrouter.route('/:id').get(show).put(update);", undefined],
    ["// Only for the owner\nrouter.put('/:id', update);\nrouter.delete('/:id', remove);", undefined],
  ])('tells whose comment it is in %j', (code, description) => {
    expect(factsIn(code).description).toBe(description);
  });
});

describe('tags', () => {
  it.each([
    ['@param id The one', 'path', 'id'],
    ['@param {string} req.params.id - The one', 'path', 'id'],
    ['@param {boolean} [req.query.notify=false] The one', 'query', 'notify'],
    ['@param {string} title.body.required - The one', 'body', 'title'],
    ['@bodyparam title The one', 'body', 'title'],
    ['@apiParam {String} title The one', 'body', 'title'],
  ])('describes an input with %s', (tag, location, name) => {
    expect(factsOf(`/** ${tag} */`).inputs).toEqual({
      [location]: {
        type: 'object',
        additionalProperties: true,
        properties: { [name]: { description: 'The one' } },
      },
    });
  });

  it.each([
    '@param owner Who',
    '@param {Object} req - The request',
    '@queryparam title Elsewhere',
    '@param id string',
  ])('adds nothing for %s', (tag) => expect(factsOf(`/** ${tag} */`).inputs).toEqual({}));

  it.each([
    ["{ id: 1, title: 'Milk' }", [{ title: 'Example', inputs: { id: 1, title: 'Milk' } }]],
    [
      '<caption>Loudly</caption>\nPUT /tasks/7?notify=true\n{ "title": "Milk" }\nResponse:\n{ "done": false }',
      [{ title: 'Loudly', inputs: { id: 7, notify: true, title: 'Milk' } }],
    ],
    ['response - 200\n{ "id": 1 }', []],
    ['{ "id": 1, "owner": "Ann" }', []],
    ['{ "title": "Milk" }', []],
    ['await rename(task)', []],
  ])('reads the example %j', (text, examples) => {
    expect(factsOf(`/**\n@example ${text}\n*/`).examples).toEqual(examples);
  });

  it('reads @deprecated', () => {
    expect(factsOf('/** @deprecated Use PATCH */').deprecated).toBe(true);
    expect(factsOf('/** Rename a task */').deprecated).toBeUndefined();
  });
});
