import type { Setting } from './setting';
import * as types from './value-types';

/** Writing binding files, and taking the tools from them. */
// prettier-ignore
export const BINDING_SETTINGS = {
  bindings: { group: 'Tools', flag: '--bindings <dir>', variable: 'XSCAN_BINDINGS', givesModules: true, perApp: true,
    type: types.path, help: 'take the tools from these binding files' },
  dir: { group: 'Scan', flag: '-d, --dir <dir>', variable: 'XSCAN_DIR', perApp: true,
    type: types.path, help: 'where bindings are written and checked; else --bindings, or ./bindings' },
  output: { group: 'Bindings', flag: '-o, --output <format>', variable: 'XSCAN_OUTPUT',
    type: types.oneOf(['yaml', 'ts']), help: 'write or update the bindings' },
  dryRun: { group: 'Bindings', flag: '--dry-run', variable: 'XSCAN_DRY_RUN',
    type: types.toggle, default: false, help: 'show what --output would change, and write nothing' },
  verify: { group: 'Bindings', flag: '--verify', variable: 'XSCAN_VERIFY',
    type: types.toggle, default: false, help: 'load what --output wrote, and compare the tools' },
} as const satisfies Record<string, Setting>;
