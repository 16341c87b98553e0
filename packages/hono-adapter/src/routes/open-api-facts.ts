import type { RouteFacts } from '@x/scanner';
import type { HonoApp } from '../hono-app';
import { privateBasePath } from './private-base-path';

interface Operation {
  method: string;
  path: string;
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: string[];
}

interface OpenApiHono extends HonoApp {
  openAPIRegistry?: { definitions: { type: string; route?: Operation }[] };
}

/** What an `OpenAPIHono` says about its routes, under keys such as `GET /tasks/:id`. */
export function openApiFacts(app: OpenApiHono): Map<string, RouteFacts[]> {
  const facts = new Map<string, RouteFacts[]>();
  for (const { type, route } of app.openAPIRegistry?.definitions ?? []) {
    if (type !== 'route' || !route) continue;
    const { method, operationId, summary, description, tags } = route;
    const path = (privateBasePath(app) + route.path).replace(/\/\{(.+?)\}/g, '/:$1').replace(/(?<=.)\/$/, '');
    const text = [summary, description].filter(Boolean).join('\n\n');
    facts.set(`${method.toUpperCase()} ${path}`, [
      { source: 'openapi', name: operationId, description: text || undefined, tags },
    ]);
  }
  return facts;
}
