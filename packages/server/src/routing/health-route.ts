import { jsonReply, type Route } from '../http/exchange';
import { Refusal } from '../http/refusal';
import type { Service } from '../mcp/service';

/** For load balancers, whose probes come under any Host. */
export function healthRoute({ toolbox }: Service): Route {
  const startedAt = Date.now();
  return {
    open: true,
    answer({ method }) {
      if (method !== 'GET' && method !== 'HEAD') {
        throw new Refusal(405, 'Health is read with a GET.', { allow: 'GET, HEAD' });
      }
      return jsonReply(200, {
        status: 'ok',
        uptime_seconds: Math.floor((Date.now() - startedAt) / 1000),
        module_count: toolbox.modules().length,
      });
    },
  };
}
