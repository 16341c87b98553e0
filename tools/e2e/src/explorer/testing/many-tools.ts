import { defineModule } from '@x/core';

const AREAS = [
  'accounts',
  'billing',
  'catalog',
  'delivery',
  'events',
  'files',
  'grants',
  'hooks',
  'items',
  'jobs',
];
const ACTIONS = { list: 'GET', get: 'GET', create: 'POST', update: 'PUT', delete: 'DELETE' };

/** 1,000 modules that look like scanned routes. */
export const manyTools = () =>
  AREAS.flatMap((area) =>
    Array.from({ length: 20 }, (_, index) => `part${index}`).flatMap((part) =>
      Object.entries(ACTIONS).map(([action, method]) =>
        defineModule({
          id: `api.${area}.${part}.${action}`,
          description: `${action} ${part} of ${area}`,
          annotations: { readonly: method === 'GET', destructive: method === 'DELETE' },
          metadata: { http_method: method, http_path: `/api/${area}/${part}` },
          execute: () => ({ area, part }),
        }),
      ),
    ),
  );
