import { parsePath } from './parse-path';

const text = (value) => ({ type: 'text', value });
const param = (name, pattern) => ({ type: 'param', name, pattern });
const optional = (...parts) => ({ type: 'optional', parts });

test.each([
  ['/users/:id', [text('/users/'), param('id')]],
  ['/users/:id(\\d+)', [text('/users/'), param('id', '\\d+')]],
  ['/:kind((cat|dog)s)', [text('/'), param('kind', '(cat|dog)s')]],
  ['/posts/:page?', [text('/posts'), optional(text('/'), param('page'))]],
  ['/report.:format?', [text('/report'), optional(text('.'), param('format'))]],
  ['/files/*', [text('/files/'), optional({ type: 'wildcard', name: '0' })]],
  ['/files/:path(*)', [text('/files/'), { type: 'wildcard', name: 'path' }]],
  ['/item(s)?', [text('/item'), optional(text('s'))]],
  ['/ab+c', undefined],
  ['/(a|b)', undefined],
])('classic %s', (path, template) => {
  expect(parsePath(path, 'classic')).toEqual(template);
});

test.each([
  ['/users{/:id}', [text('/users'), optional(text('/'), param('id'))]],
  ['/files/*path', [text('/files/'), { type: 'wildcard', name: 'path' }]],
  ['/posts/:page?', undefined],
])('braces %s', (path, template) => {
  expect(parsePath(path, 'braces')).toEqual(template);
});

test.each([
  ['/users/:id(^\\d+$)', [text('/users/'), param('id', '\\d+')]],
  ['/jobs::cancel', [text('/jobs:cancel')]],
  ['/ab+c', [text('/ab+c')]],
  ['/files/*', [text('/files/'), optional({ type: 'wildcard', name: 'path' })]],
  ['/:path/*', [text('/'), param('path'), text('/'), optional({ type: 'wildcard', name: 'rest' })]],
])('fastify %s', (path, template) => {
  expect(parsePath(path, 'fastify')).toEqual(template);
});
