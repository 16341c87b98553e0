import type { RequestSpelling } from '@x/scanner';

const BODY_READERS = ['text()', 'formData()', 'arrayBuffer()', 'bytes()', 'blob()'];

const RAW_BODIES = [
  ...BODY_READERS.flatMap((reader) => [`c.req.${reader}`, `c.req.raw.${reader}`]),
  'c.req.raw.body',
];

/** `c.req.valid()` is left out: it gives what a validator made, and that validator speaks for the request. */
export const HONO_SPELLING: RequestSpelling = {
  parameters: ['c'],
  parts: {
    'c.req.json()': 'body',
    'c.req.raw.json()': 'body',
    'c.req.parseBody()': 'body',
    'c.req.query()': 'query',
    'c.req.queries()': 'query',
    'c.req.param()': 'path',
    'c.req.header()': 'header',
  },
  raw: {
    ...Object.fromEntries(RAW_BODIES.map((path) => [path, ['body'] as const])),
    'c.req.url': ['query'],
    'c.req.raw.url': ['query'],
    'c.env.incoming': ['query', 'body'],
  },
  aliases: { 'c.req.raw.clone()': 'c.req.raw' },
};
