import { scanApp } from '@x/scanner';
import express from 'express';
import { middleware as openApiValidator } from 'express-openapi-validator';
import swaggerUi from 'swagger-ui-express';
import { createAdapter } from '../create-adapter';

const documentOf = (summary) => ({
  openapi: '3.0.3',
  info: { title: 'Pets', version: '1' },
  paths: { '/pets': { get: { summary, responses: { 200: { description: 'Pets' } } } } },
});
const sending = (held) => (req, res) => res.json(held);

function scanned(addDocs) {
  const app = express();
  addDocs(app);
  app.get('/pets', (req, res) => res.json([]));
  return scanApp(createAdapter(app), { include: ['^/pets'] });
}

test.each([
  ['swagger-ui-express', (app, doc) => app.use('/docs', swaggerUi.serve, swaggerUi.setup(doc))],
  [
    'serveFiles, in a router',
    (app, doc) => app.use('/docs', express.Router().use(swaggerUi.serveFiles(doc))),
  ],
  ['express-openapi-validator', (app, apiSpec) => app.use(openApiValidator({ apiSpec }))],
  ['a route', (app, doc) => app.get('/openapi.json', sending(doc))],
  [
    "a route, as a compiled module's export",
    (app, doc) => {
      const compiled = Object.defineProperty({}, 'described', { get: () => doc });
      app.get('/openapi.json', (req, res) => res.json(compiled.described));
    },
  ],
  ['a route, as text', (app, doc) => app.get('/openapi.json', sending(JSON.stringify(doc)))],
])('the document given to %s is found', (name, addDocs) => {
  expect(scanned((app) => addDocs(app, documentOf(name))).modules[0].description).toBe(name);
});

test('of two documents that disagree, neither is used', () => {
  const { modules, warnings } = scanned((app) => {
    app.get('/one.json', sending(documentOf('One')));
    app.get('/two.json', sending(documentOf('Two')));
  });
  expect(modules[0].description).not.toMatch(/One|Two/);
  expect(warnings).toEqual([{ route: 'GET /pets', message: expect.stringContaining('disagree') }]);
});

test('the search runs no getter', () => {
  const get = jest.fn();
  scanned((app) => app.get('/openapi.json', sending(Object.defineProperty({}, 'openapi', { get }))));
  expect(get).not.toHaveBeenCalled();
});
