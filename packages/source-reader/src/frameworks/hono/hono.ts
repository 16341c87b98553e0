import { callValue } from '../../evaluation/calls';
import type { Evaluation } from '../../evaluation/evaluation';
import { dig } from '../../evaluation/members';
import type { Framework } from '../framework';
import { HonoApp, type Table } from './hono-app';
import { listRoutes } from './list-routes';

const PACKAGES = /^(hono|@hono\/)/;

export function hono(run: Evaluation): Framework {
  const tables: Table[] = [];
  return {
    name: 'hono',
    library({ origin, name, args, parent }, call) {
      if (!PACKAGES.test(origin)) return undefined;
      if (/^(createRoute|createMiddleware|defineOpenAPIRoute|\$)$/.test(name)) return args[0];
      if (name === 'createHandlers' || name === 'every') return args;
      if (!/^((OpenAPI)?Hono|createApp)$/.test(name)) return undefined;
      const table = { entries: [], apps: [] };
      tables.push(table);
      const app = new HonoApp(call, table, '/');
      const initApp = name === 'createApp' && dig(parent?.calls()[0]?.args[0], 'initApp');
      if (initApp) callValue(initApp, [app], call);
      return app;
    },
    apps: () =>
      tables.flatMap(({ apps, entries }) => {
        const served = apps.find(({ isServed }) => isServed);
        const app = served ?? (apps.some(({ isMounted }) => isMounted) ? undefined : apps[0]);
        if (!app) return [];
        const listed = (): ReturnType<typeof listRoutes> => listRoutes(entries, run);
        return [
          {
            value: apps,
            node: app.node,
            isServed: !!served,
            precedence: 'order' as const,
            listRoutes: listed,
          },
        ];
      }),
  };
}
