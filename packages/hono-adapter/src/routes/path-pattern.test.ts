import fc from 'fast-check';
import { executorOf, MAJORS } from '../testing/majors';
import { PathPattern } from './path-pattern';

const PATTERNS = [
  ...[
    '/',
    '/a',
    '/a/',
    '/a.b',
    '/:x',
    '/a/:x/b',
    '/:x?',
    '/a/:x?',
    '/a/:x?/:y?',
    '/*',
    '/a/*',
    '/a/*/b',
    '/a*',
  ],
  ...['/:x{[0-9]+}', '/a/:x{[0-9]{2}}?', '/a/:x{.+}', '/:x{.+\\.b}', '/:x{[^/]+}/b', '/:x{(?:a|b)}'],
];

describe.each(MAJORS)('paths on $name', ({ Hono }) => {
  test.each(PATTERNS)('%s matches what Hono matches', (pattern) => {
    const { router } = new Hono().get(pattern, (c) => c.text(''));
    const paths = fc
      .tuple(fc.array(fc.constantFrom('a', 'b', 'A', 'ab', 'a.b', '1', '12'), { maxLength: 3 }), fc.boolean())
      .map(([segments, slash]) => `/${segments.join('/')}${slash && segments.length ? '/' : ''}`);
    const agrees = (path) =>
      new PathPattern(pattern).matches(path) === router.match('GET', path)[0].length > 0;
    fc.assert(fc.property(paths, agrees), { seed: 7, numRuns: 300 });
  });

  test.each([
    ['/posts/:page?', {}, '/posts', {}],
    ['/posts/:page?', { page: 2 }, '/posts/2', { page: '2' }],
    ['/:lang?', {}, '/', {}],
    ['/files/:name', { name: 'a/b?ü %' }, '/files/a%2Fb%3F%C3%BC%20%25', { name: 'a/b?ü %' }],
    ['/files/:name{.+\\.png}', { name: 'a/b.png' }, '/files/a/b.png', { name: 'a/b.png' }],
    ['/files/*', { path: 'a/b' }, '/files/a/b', {}],
    ['/wild/*/card', { path: 'x' }, '/wild/x/card', {}],
    ['/größe/:n{[äö]+}', { n: 'ä' }, '/gr%C3%B6%C3%9Fe/%C3%A4', { n: 'ä' }],
  ])('%s is filled with %j', async (pattern, inputs, path, params) => {
    const app = new Hono().get(pattern, (c) => c.json([new URL(c.req.url).pathname, c.req.param()]));
    const executor = await executorOf(app);
    expect(await executor.call(executor.list()[0].id, inputs)).toEqual([path, params]);
  });

  test("a value outside the parameter's pattern is refused", async () => {
    const executor = await executorOf(new Hono().get('/posts/:id{[0-9]+}', (c) => c.text('ok')));
    await expect(executor.call('posts.get', { id: 'new' })).rejects.toThrow('does not fit');
  });
});
