import { routeOf } from '@x/scanner';
import fc from 'fast-check';
import { executorFor, FRAMEWORKS, sendUnwatched } from './planned-apps';

const WORDS = ['a', 'b'];
const STANDINGS = ['open', 'open', 'open', 'hidden', 'excluded', 'denied', 'approval'];
const PATHS = [...WORDS, ':first'].flatMap((first) =>
  [...WORDS, ':second'].map((second) => `/${first}/${second}`),
);
const REQUESTS = [...WORDS, 'c'].flatMap((first) => [...WORDS, 'c'].map((second) => ({ first, second })));

const generatedApp = fc.uniqueArray(
  fc.record({
    method: fc.constantFrom('GET', 'GET', 'GET', 'HEAD'),
    path: fc.constantFrom(...PATHS),
    standing: fc.constantFrom(...STANDINGS),
    passesOn: fc.constantFrom('never', 'always', 'always', 'for a'),
    wrapped: fc.constantFrom(false, false, false, false, true),
  }),
  { minLength: 3, maxLength: 7, selector: ({ method, path }) => method + path },
);

describe.each(FRAMEWORKS)('$name', ({ name, build }) => {
  const onFastify = name.includes('Fastify');

  test.each([
    ['watched', true],
    ['foreseen, as under --url', false],
  ])(
    'a call runs only handlers that its caller could call (%s)',
    async (_how, watchesCalls) => {
      const seen = { kept: 0, passedOn: 0 };
      const property = fc.asyncProperty(generatedApp, async (generated) => {
        // Fastify has a HEAD route for each GET already. Nothing can foresee a router that is not listed.
        const routes = generated
          .filter(({ method }) => !onFastify || method === 'GET')
          .map((each) => ({ ...each, wrapped: each.wrapped && watchesCalls && name.startsWith('Express') }));
        const ran: number[] = [];
        const adapter = await build({
          routes: routes.map(({ method, path, standing, passesOn, wrapped }, index) => ({
            route: `${method} ${path}`,
            wrapped,
            tool: {
              name: `${standing}${index}`,
              hidden: standing === 'hidden',
              requiresApproval: standing === 'approval',
            },
            handle(url) {
              ran.push(index);
              return passesOn === 'always' || (passesOn === 'for a' && url.endsWith('a'))
                ? 'next'
                : { json: index };
            },
          })),
        });
        const executor = executorFor(
          { ...adapter, watchesCalls },
          {
            exclude: ['^excluded'],
            acl: {
              default_effect: 'allow',
              rules: [{ callers: ['*'], targets: ['denied*'], effect: 'deny' }],
            },
          },
        );
        const isOpen = (index) => routes[index].standing === 'open' && !routes[index].wrapped;

        for (const module of executor.list().filter(({ id }) => id.startsWith('open'))) {
          const { method, path } = routeOf(module);
          const urls = new Map(
            REQUESTS.map((args) => [path.replace(/:(\w+)/g, (_, key) => args[key]), args]),
          );
          for (const [url, all] of urls) {
            const args = Object.fromEntries(Object.entries(all).filter(([key]) => path.includes(key)));
            ran.length = 0;
            const error = await executor.call(module.id, args).then(
              () => '',
              ({ message }) => message,
            );
            const byCall = ran.splice(0);
            expect(byCall.filter((index) => !isOpen(index))).toEqual([]);

            await sendUnwatched(adapter, method, url);
            if (!ran.every(isOpen)) {
              expect(error).toContain('another route');
              seen.kept++;
            } else if (!error.includes('was not made')) {
              expect(byCall).toEqual(ran);
              seen.passedOn += Number(ran.length > 1);
            }
          }
        }
      });
      await fc.assert(property, { seed: 13, numRuns: name.startsWith('Nest') ? 12 : 40 });
      expect(seen.kept).toBeGreaterThan(0);
      if (!onFastify) expect(seen.passedOn).toBeGreaterThan(0);
    },
    120_000,
  );
});
