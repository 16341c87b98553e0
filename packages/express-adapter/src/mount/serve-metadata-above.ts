import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Endpoint } from '@x/server';
import type { ExpressApp } from '../express-app';

const WELL_KNOWN = '/.well-known/oauth-protected-resource';

interface SubApp extends ExpressApp {
  parent?: SubApp;
  mountpath: unknown;
  on(event: 'mount', listener: () => void): unknown;
}

/**
 * RFC 9728 puts the OAuth metadata of `/api/mcp` at `/.well-known/oauth-protected-resource/api/mcp`, which
 * a sub-app at `/api` never sees. So each app above it answers that path, behind what that app has by then.
 */
export function serveMetadataAbove(app: ExpressApp, endpoint: Endpoint): void {
  const serveAbove = (child: SubApp, ownPath: string, below: string): void => {
    function oauthMetadata(req: IncomingMessage, res: ServerResponse, next: () => void): void {
      if (req.url !== '/' || !endpoint.handles(req.method ?? '', ownPath)) return next();
      req.url = ownPath;
      endpoint.handler(req, res);
    }
    const attach = (): void => {
      const { parent, mountpath } = child;
      if (!parent) return;
      for (const prefix of [mountpath].flat().filter((each) => typeof each === 'string')) {
        const path = prefix.replace(/\/$/, '') + below;
        parent.use((WELL_KNOWN + path) as never, oauthMetadata as never);
        serveAbove(parent, ownPath, path);
      }
    };
    attach();
    child.on('mount', attach);
  };
  for (const path of endpoint.paths) {
    if (path.startsWith(WELL_KNOWN)) serveAbove(app as SubApp, path, path.slice(WELL_KNOWN.length));
  }
}
