import type { RequestSpelling } from '@x/scanner';
import { recognizeMiddleware } from './recognize-middleware';

const reaching = (location: 'query' | 'body', names: string): [string, ('query' | 'body')[]][] =>
  names.split(' ').map((name) => [`req.${name}`, [location]]);

/** How Express's middleware and handlers get at a request. */
export const EXPRESS_SPELLING: RequestSpelling = {
  parameters: ['req', 'res'],
  parts: {
    'req.params': 'path',
    'req.query': 'query',
    'req.body': 'body',
    'req.headers': 'header',
    'req.get()': 'header',
    'req.header()': 'header',
  },
  raw: {
    ...Object.fromEntries([
      ...reaching('query', 'url originalUrl _parsedUrl checkQuery'),
      ...reaching('body', 'on once addListener pipe read file files rawBody fields busboy checkBody'),
    ]),
    'req.param': ['query', 'body'],
    'req.check': ['query', 'body'],
    'req.assert': ['query', 'body'],
  },
  aliases: { 'res.req': 'req' },
  recognize: recognizeMiddleware,
};
