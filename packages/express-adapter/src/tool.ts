import { markTool, type ToolOptions } from '@x/scanner';

/**
 * Says how a route appears as a tool. The middleware itself only passes the request on.
 * Given to `use`, it marks the router's later routes under that path.
 *
 * @example
 * app.post('/refunds', tool({ description: 'Refund an order', requiresApproval: true }), handler);
 */
export function tool(options: ToolOptions = {}): (req: unknown, res: unknown, next: () => void) => void {
  return markTool((_req: unknown, _res: unknown, next: () => void) => next(), options);
}
