import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import type * as Core from '@x/core';
import { UsageError } from '../cli-error';
import type { Setting } from './setting';
import * as types from './value-types';

const limit: types.ValueType<number> = {
  hint: '0 is no limit',
  parse(texts) {
    const given = types.text.parse(texts);
    if (/^\d{1,15}$/.test(given)) return Number(given);
    throw new UsageError(`${JSON.stringify(given)} is not a whole number.`);
  },
};

const secondsAsMs: types.ValueType<number> = {
  hint: 'default: 300',
  parse: (texts) => Math.ceil(types.seconds.parse(texts) * 1000),
};

/** The executor is the judge of a rate. It is asked here, so that a typo is told before the app starts. */
const rate: types.ValueType<string> = {
  parse(texts) {
    const rateLimit = types.text.parse(texts);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- `--help` should not load it
    const { Executor, Registry } = require('@x/core') as typeof Core;
    try {
      new Executor(new Registry(), { rateLimit });
      return rateLimit;
    } catch (error) {
      throw new UsageError((error as Error).message.replace('rateLimit', 'it'));
    }
  },
};

/** Where apcore keeps its rules. A link that leads nowhere counts, so that it stops the start. */
function conventionalAcl(): string | undefined {
  const entryAt = (path: string) => lstatSync(path, { throwIfNoEntry: false });
  const [root, file] = [resolve('acl'), resolve('acl', 'global_acl.yaml')];
  const entry = entryAt(root);
  if (!entry?.isDirectory()) return entry && root;
  return entryAt(file) && file;
}

// prettier-ignore
export const ACCESS_SETTINGS = {
  acl: { group: 'Access', flag: '--acl <file>', variable: 'XSCAN_ACL',
    type: types.path, get default() { return conventionalAcl(); }, help: 'access rules; acl/global_acl.yaml where it exists' },
  approve: { group: 'Access', flag: '--approve <calls>', variable: 'XSCAN_APPROVE',
    type: types.oneOf(['destructive', 'writes']), help: 'have the user confirm these calls' },
  approvalTimeoutMs: { group: 'Access', flag: '--approval-timeout <seconds>', variable: 'XSCAN_APPROVAL_TIMEOUT',
    type: secondsAsMs, help: 'how long the user may take to confirm' },
  rateLimit: { group: 'Access', flag: '--rate-limit <rate>', variable: 'XSCAN_RATE_LIMIT',
    type: rate, help: 'how often one caller may call, such as 100/min' },
  maxConcurrentCalls: { group: 'Access', flag: '--max-concurrent-calls <n>', variable: 'XSCAN_MAX_CONCURRENT_CALLS',
    type: limit, default: 1000, help: 'how many calls may run at once' },
  maxInputDepth: { group: 'Access', flag: '--max-input-depth <n>', variable: 'XSCAN_MAX_INPUT_DEPTH',
    type: limit, default: 64, help: 'how deeply arguments may be nested' },
} as const satisfies Record<string, Setting>;
