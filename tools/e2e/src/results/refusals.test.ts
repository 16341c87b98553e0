import 'reflect-metadata';
import { createServer } from 'node:http';
import { ValidationPipe } from '@nestjs/common';
import { mountMcp, tool } from '@x/express-adapter';
import { Min, validateSync } from 'class-validator';
import express from 'express';
import { body, validationResult } from 'express-validator';
import Joi from 'joi';
import { z } from 'zod';
import { clientOf, SILENT } from './testing/client-of';

class Order {
  @Min(1) count: number;
}
const zodError = (req) => z.object({ count: z.number().min(1) }).safeParse(req.body).error;
const joi = Joi.object({ count: Joi.number().min(1) });
const refuse = (bodyOf) => async (req, res) => res.status(400).json(await bodyOf(req));

const REFUSALS = {
  zod_issues: refuse((req) => ({ errors: zodError(req).issues })),
  zod_error: refuse((req) => ({ success: false, error: zodError(req) })),
  zod_flat: refuse((req) => z.flattenError(zodError(req))),
  zod_tree: refuse((req) => z.treeifyError(zodError(req))),
  zod_format: refuse((req) => zodError(req).format()),
  zod_request: refuse(
    (req) => z.object({ body: z.object({ count: z.number().min(1) }) }).safeParse(req).error.issues,
  ),
  joi_details: refuse((req) => joi.validate(req.body).error),
  joi_message: refuse((req) => ({ code: 400, message: joi.validate(req.body).error.message })),
  // The body that its `errors()` sends. The package is an ES module, which Jest does not load here.
  celebrate: refuse((req) => ({
    message: 'Validation failed',
    validation: { body: { source: 'body', keys: ['count'], message: joi.validate(req.body).error.message } },
  })),
  class_errors: refuse((req) => validateSync(Object.assign(new Order(), req.body))),
  nest_pipe: refuse((req) =>
    new ValidationPipe()
      .transform(req.body, { type: 'body', metatype: Order })
      .catch((error) => ({ ...error.getResponse(), path: req.url })),
  ),
  express_validator: [
    body('count').isInt({ min: 1 }).withMessage('must be at least 1'),
    refuse((req) => ({ errors: validationResult(req).array() })),
  ],
  problem_pointer: refuse(() => ({
    title: 'Invalid',
    errors: [{ pointer: '#/count', detail: 'at least 1' }],
  })),
  problem_params: refuse(() => ({ 'invalid-params': [{ name: 'count', reason: 'at least 1' }] })),
  by_field: refuse(() => ({ errors: { count: ['must be at least 1'] } })),
};

// The path has a `count` too, so the tool takes the body's under another key.
const count = { type: 'object', properties: { count: { type: 'integer' } } };
const declare = (routes) => ({
  facts: new Map(routes.map((route) => [route, [{ source: 'override', inputs: { body: count } }]])),
});

let client, keys;
beforeAll(async () => {
  const app = express().use(express.json());
  for (const [name, handlers] of Object.entries(REFUSALS))
    app.post(`/${name}/:count`, tool({ name }), handlers);
  mountMcp(app, { logger: SILENT, onWarning() {}, readers: [declare] });
  client = await clientOf(createServer(app));
  keys = Object.keys((await client.listTools()).tools[0].inputSchema.properties);
});
afterAll(() => client.close());

test.each(Object.keys(REFUSALS))(
  "a refusal as %s names the tool's input and what was expected",
  async (name) => {
    const { content } = await client.callTool({ name, arguments: { [keys[0]]: 5, [keys[1]]: 0 } });
    const { details, retryable } = JSON.parse(content[0].text);
    expect(details.errors).toMatchObject([{ path: `/${keys[1]}`, message: expect.stringContaining('1') }]);
    expect([retryable, typeof details.body]).toEqual([false, 'object']);
  },
);

test.each(['zod_isues', 'issuesZod'])('the mistyped name %s suggests the near one', async (name) => {
  await expect(client.callTool({ name })).rejects.toThrow('Did you mean zod_issues');
});
