import { markTool, type ToolOptions } from '@x/scanner';
import { refuseStrayCall } from './dispatch/watch-matches';
import type { HonoContext, Next } from './hono-app';

/**
 * Says how a route appears as a tool. The middleware itself only passes the request on.
 * Given to `app.use`, it marks every later route under that path.
 *
 * @example
 * app.post('/refunds', tool({ description: 'Refund an order', requiresApproval: true }), handler);
 */
export function tool(options: ToolOptions = {}): (c: unknown, next: Next) => Promise<void> {
  const isGated = Boolean(options.hidden) || Boolean(options.requiresApproval);
  return markTool(async (c: unknown, next: Next) => {
    const refusal = isGated ? refuseStrayCall(c as HonoContext) : undefined;
    if (refusal) (c as { res: Response }).res = refusal;
    else await next();
  }, options);
}
