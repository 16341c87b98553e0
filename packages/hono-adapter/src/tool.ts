import { markTool, type ToolOptions } from '@x/scanner';
import type { Next } from './hono-app';

/**
 * Says how a route appears as a tool. The middleware itself only passes the request on.
 * Given to `app.use`, it marks every later route under that path.
 *
 * @example
 * app.post('/refunds', tool({ description: 'Refund an order', requiresApproval: true }), handler);
 */
export function tool(options: ToolOptions = {}): (c: unknown, next: Next) => Promise<void> {
  return markTool(async (_c: unknown, next: Next) => {
    await next();
  }, options);
}
