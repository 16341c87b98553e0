import type { Setting } from './setting';
import * as types from './value-types';

/** The ways to call the tools without MCP. */
// prettier-ignore
export const RPC_SETTINGS = {
  rpc: { group: 'Server', flag: '--rpc', variable: 'XSCAN_RPC',
    type: types.toggle, default: false, help: 'serve JSON-RPC and REST too, over HTTP' },
  maxBatchSize: { group: 'Server', flag: '--max-batch-size <number>', variable: 'XSCAN_MAX_BATCH_SIZE',
    type: types.count, default: 100, help: 'refuse a JSON-RPC batch of more requests' },
} as const satisfies Record<string, Setting>;
