import { LEGACY, MODERN } from './measure/callers.mjs';

export const FRAMEWORKS = ['express', 'nest', 'hono'];

export const REST = { label: 'REST', server: 'plain', protocol: 'REST' };

export const OURS = [
  { label: 'x-scan standalone', server: 'standalone', protocol: LEGACY },
  { label: 'x-scan standalone', server: 'standalone', protocol: MODERN },
  { label: 'x-scan mounted', server: 'mounted', protocol: LEGACY },
  { label: 'x-scan mounted', server: 'mounted', protocol: MODERN },
];

const SDKS = [
  { label: 'SDK 1, stateless', server: 'sdk-1', protocol: LEGACY },
  { label: 'SDK 1, session', server: 'sdk-1', protocol: LEGACY, sessions: true },
  { label: 'SDK 2', server: 'sdk-2', protocol: LEGACY },
  { label: 'SDK 2', server: 'sdk-2', protocol: MODERN },
];

const MCP_NEST = [
  { label: 'mcp-nest, stateless', server: 'mcp-nest', protocol: LEGACY },
  { label: 'mcp-nest, session', server: 'mcp-nest', protocol: LEGACY, sessions: true },
  { label: 'mcp-nest', server: 'mcp-nest', protocol: MODERN },
];

export const peersOn = (framework) => (framework === 'nest' ? [...SDKS, ...MCP_NEST] : SDKS);

/** Completes setups for one framework, and leaves out those that `--only` does not match. */
export const chosen = (setups, framework, { only, operation }) =>
  setups
    .filter(({ label, protocol }) => only.test(`${label} ${protocol}`))
    .map((setup) => ({ ...setup, framework, operation }));
