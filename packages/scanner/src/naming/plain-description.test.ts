import { route } from '../testing/recording-app';
import { plainDescription } from './plain-description';

test.each([
  ['GET /api/v1/tasks', 'List the tasks'],
  ['GET /api/tasks/:id', 'Get a task by id'],
  ['POST /categories', 'Create a category'],
  ['PUT /users/:userId', 'Update a user by userId'],
  ['PATCH /products/:sku/stock', 'Partly update the stock of a product'],
  ['DELETE /articles/:slug/comments/:id', 'Delete a comment by id of an article'],
  ['GET /posts/:id/comments', 'List the comments of a post'],
  ['GET /health-check', 'Get the health check'],
  ['GET /hello', 'Get the hello'],
  ['GET /', 'Get the root'],
  ['POST /orders/:id/cancel', 'Cancel an order'],
  ['POST /users/:id/reset-password', 'Reset password for a user'],
  ['POST /auth/login', 'Auth: login'],
  ['GET /books/search', 'Search books'],
])('%s is "%s"', (line, sentence) => {
  expect(plainDescription(route(line))).toBe(`${sentence} (${line})`);
});
