import type { Evaluation } from '../../evaluation/evaluation';
import { Opaque, textOf } from '../../evaluation/values';
import { defaultStrategyName } from '../../libraries/passport';
import { majorVersion } from '../../project/import-resolver';
import type { Framework } from '../framework';
import { routersIn } from '../router';
import { ExpressRouter } from './express-router';
import { listRoutes } from './list-routes';

/** Whether a call makes an app, or else a router. By package and path. */
const MAKERS = new Map([
  ['express ()', true],
  ['express Router()', false],
  ['express-promise-router ()', false],
  ['router ()', false],
]);

export function express(run: Evaluation): Framework {
  const routers: ExpressRouter[] = [];
  const strategies = new Map<string, Opaque>();
  return {
    name: 'express',
    library({ origin, path, name, args }, call) {
      const strategy = args.at(-1);
      if (origin === 'passport' && name === 'use' && strategy instanceof Opaque) {
        strategies.set(textOf(args[0]) ?? defaultStrategyName(strategy) ?? '', strategy);
      }
      const isApp = MAKERS.get(`${origin} ${path}`);
      if (isApp === undefined) return undefined;
      routers.push(new ExpressRouter(isApp, call));
      return routers.at(-1);
    },
    apps: () =>
      routers
        .filter((router) => router.isServed || !router.isMounted)
        .map((router) => ({
          value: router,
          node: router.node,
          isServed: router.isServed,
          isPart: !router.isApp,
          precedence: 'order',
          isQueryFlat: routers.every(hasFlatQuery),
          listRoutes: () =>
            listRoutes(router, (findMajor(router) ?? 5) < 5 ? 'classic' : 'braces', strategies, run),
        })),
    adopt(exported, { node }) {
      for (const router of routersIn(exported, ExpressRouter)) {
        router.isApp = true;
        run.warn(
          node,
          "The entry exports a Router, whose paths lack the app's prefix. Name the file that makes the app.",
        );
      }
    },
  };
}

function findMajor({ node }: ExpressRouter): number | undefined {
  return majorVersion('express', node.getSourceFile().fileName);
}

/** Express 5 has made the simple parser its default. */
function hasFlatQuery(router: ExpressRouter): boolean {
  const parser = router.settings.get('query parser');
  return !router.isApp || (parser === undefined ? (findMajor(router) ?? 0) >= 5 : parser === 'simple');
}
