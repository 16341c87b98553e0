import type { Setting } from './setting';
import * as types from './value-types';

// prettier-ignore
export const EXTENSION_SETTINGS = {
  extensionsDir: { group: 'Tools', flag: '--extensions-dir <dir>', variable: 'XSCAN_EXTENSIONS_DIR', givesModules: true,
    type: types.path, help: 'a folder of hand-written modules; works without an app' },
  skipApp: { group: 'Tools', flag: '--skip-app', variable: 'XSCAN_SKIP_APP',
    type: types.toggle, default: false, help: 'load no app: only extensions, or --openapi or --bindings alone' },
  watch: { group: 'Server', flag: '--watch', variable: 'XSCAN_WATCH',
    type: types.toggle, default: false, help: 'reload edited extensions, and tell clients' },
} as const satisfies Record<string, Setting>;
