import { invalidOption } from '../invalid-option';
import type { HttpOptions } from './server-options';

export function mcpPathOf({ path = '/mcp' }: HttpOptions): string {
  if (/^\/[^\s?#]*$/.test(path)) return path.replace(/(?<=.)\/$/, '');
  throw invalidOption(`path must be a URL path such as /mcp, not ${JSON.stringify(path)}.`);
}
