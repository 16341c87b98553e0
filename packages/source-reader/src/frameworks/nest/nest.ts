import type ts from 'typescript';
import type { Evaluation } from '../../evaluation/evaluation';
import { ClassValue, ObjectValue } from '../../evaluation/values';
import { majorVersion } from '../../project/import-resolver';
import type { Framework } from '../framework';
import { listRoutes } from './list-routes';
import { moduleOptions } from './modules';
import { NestApp } from './nest-app';

export function nest(run: Evaluation): Framework {
  const apps = new Map<NestApp, ts.Node>();
  return {
    name: 'nest',
    library({ origin, path, args }, call) {
      // The `register()` that a module inherits from `ConfigurableModuleBuilder`.
      const isInherited = path.startsWith('ConfigurableModuleBuilder') && call.self instanceof ClassValue;
      if (isInherited) return new ObjectValue({ module: call.self });
      if (origin !== '@nestjs/core' || path !== 'NestFactory.create()') return undefined;
      const app = new NestApp(args, call);
      apps.set(app, call.node);
      return app;
    },
    apps: () =>
      [...apps].map(([app, node]) => ({
        value: app,
        node,
        isServed: app.isServed,
        precedence: app.isOnFastify ? 'specificity' : 'order',
        listRoutes() {
          const isOld = (majorVersion('@nestjs/core', run.entry) ?? 11) < 11;
          return listRoutes(app, app.isOnFastify ? 'fastify' : isOld ? 'classic' : 'braces', run);
        },
      })),
    adopt(exported, call) {
      if (apps.size || !(exported instanceof ClassValue) || !moduleOptions(exported)) return;
      apps.set(new NestApp([exported], call), exported.node);
      run.warn(
        exported.node,
        'The entry is a Nest module, so the prefix, versioning and global pipes of main.ts are not applied.',
      );
    },
  };
}
