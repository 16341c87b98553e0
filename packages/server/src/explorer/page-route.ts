import type * as Page from '#explorer-page';
import type { Route } from '../http/exchange';
import { Refusal } from '../http/refusal';

/** The page is the same for every app and holds nothing of any, so it is given to anyone. */
export function pageRoute(): Route {
  return {
    open: true,
    anonymous: true,
    answer({ method }) {
      if (method !== 'GET') throw new Refusal(405, 'The explorer is read with a GET.', { allow: 'GET' });
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() fails in a host app's jest
      const { html, policy } = require('#explorer-page') as typeof Page;
      const headers = {
        'content-type': 'text/html; charset=utf-8',
        'content-security-policy': policy,
        'x-content-type-options': 'nosniff',
        'referrer-policy': 'same-origin',
        'cache-control': 'no-cache, no-transform',
      };
      return { status: 200, headers, body: html };
    },
  };
}
