import type { Setting } from './setting';
import * as types from './value-types';

/** The page on which people see the tools, and try them. */
// prettier-ignore
export const EXPLORER_SETTINGS = {
  explorer: { group: 'Server', flag: '--explorer', variable: 'XSCAN_EXPLORER',
    type: types.toggle, default: false, help: 'serve the Tool Explorer' },
  explorerPrefix: { group: 'Server', flag: '--explorer-prefix <path>', variable: 'XSCAN_EXPLORER_PREFIX',
    type: types.text, default: '/explorer', help: "the explorer's path" },
  allowExecute: { group: 'Server', flag: '--allow-execute', variable: 'XSCAN_ALLOW_EXECUTE',
    type: types.toggle, default: false, help: 'let the explorer run tools' },
} as const satisfies Record<string, Setting>;
