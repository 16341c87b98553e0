import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';

const newLink = z.object({
  slug: z
    .string()
    .regex(/^[a-z0-9-]{1,40}$/)
    .describe('A short name, such as coffee-supplier'),
  url: z.url({ protocol: /^https?$/ }),
  tags: z.array(z.string().min(1)).max(10).default([]),
});

const linkFilter = z.object({ tag: z.string().optional().describe('Only links with this tag') });

type Link = z.infer<typeof newLink>;

const links = new Map<string, Link>([
  ['coffee-supplier', { slug: 'coffee-supplier', url: 'https://example.com/coffee', tags: ['suppliers'] }],
]);

function findLink(slug: string): Link {
  const link = links.get(slug);
  if (!link) throw new HTTPException(404, { message: `There is no link ${slug}` });
  return link;
}

export const app = new Hono().basePath('/api/links');

/** List the saved links. */
app.get('/', zValidator('query', linkFilter), (c) => {
  const { tag } = c.req.valid('query');
  return c.json([...links.values()].filter(({ tags }) => !tag || tags.includes(tag)));
});

/** Look up a link by its short name. */
app.get('/:slug', (c) => c.json(findLink(c.req.param('slug'))));

/** Save a link under a short name. */
app.post('/', zValidator('json', newLink), (c) => {
  const link = c.req.valid('json');
  if (links.has(link.slug)) throw new HTTPException(409, { message: `The name ${link.slug} is taken` });
  links.set(link.slug, link);
  return c.json(link, 201);
});

/** Forget a link. */
app.delete('/:slug', (c) => {
  links.delete(findLink(c.req.param('slug')).slug);
  return c.body(null, 204);
});
