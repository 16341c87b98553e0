import { UsageError } from '../cli-error';
import type { Setting } from './setting';
import * as types from './value-types';

const SHORTEST_SECRET = 32;

// Neither text is repeated in a message, since each may hold a secret.
const redisUrl: types.ValueType<string> = {
  schema: types.text.schema,
  parse(texts) {
    const url = types.text.parse(texts);
    if (/^rediss?:\/\/[^/]/.test(url) && URL.canParse(url)) return url;
    throw new UsageError('write it as redis://host:6379, or as rediss://host:6379 for TLS.');
  },
};

const secret: types.ValueType<string> = {
  schema: types.text.schema,
  parse(texts) {
    const given = types.text.parse(texts);
    if (given.length >= SHORTEST_SECRET) return given;
    throw new UsageError(
      `it needs at least ${SHORTEST_SECRET} characters. Make one with: openssl rand -base64 32`,
    );
  },
};

// prettier-ignore
export const JOB_SETTINGS = {
  background: { group: 'Tools', flag: '--background <regex>', variable: 'XSCAN_BACKGROUND', perApp: true,
    type: types.patterns, help: 'run tools whose ID or path matches as jobs' },
  jobTimeout: { group: 'Jobs', flag: '--job-timeout <seconds>', variable: 'XSCAN_JOB_TIMEOUT',
    type: types.seconds, default: 3600, help: 'how long a job may run' },
  jobTtl: { group: 'Jobs', flag: '--job-ttl <seconds>', variable: 'XSCAN_JOB_TTL',
    type: types.seconds, default: 3600, help: "how long a job's result is kept" },
  maxJobs: { group: 'Jobs', flag: '--max-jobs <n>', variable: 'XSCAN_MAX_JOBS',
    type: types.count, default: 1000, help: 'how many jobs may wait' },
  maxJobBytes: { group: 'Jobs', flag: '--max-job-bytes <size>', variable: 'XSCAN_MAX_JOB_BYTES',
    type: types.bytes, default: 128 * 2 ** 20, help: "how much of jobs' results is kept" },
  jobConcurrency: { group: 'Jobs', flag: '--job-concurrency <n>', variable: 'XSCAN_JOB_CONCURRENCY',
    type: types.count, default: 10, help: 'how many jobs a process runs at once' },
  shutdownGrace: { group: 'Jobs', flag: '--shutdown-grace <seconds>', variable: 'XSCAN_SHUTDOWN_GRACE',
    type: types.seconds, help: 'how long a stop waits for calls and jobs, if not --timeout' },
  redis: { group: 'Jobs', flag: '--redis <url>', variable: 'XSCAN_REDIS',
    type: redisUrl, secret: true, help: 'share jobs, rate limits and approvals through Redis' },
  redisSecret: { group: 'Jobs', flag: '--redis-secret <secret>', variable: 'XSCAN_REDIS_SECRET',
    type: secret, secret: true, help: 'encrypts what is kept in Redis; --redis needs it' },
  redisPrefix: { group: 'Jobs', flag: '--redis-prefix <text>', variable: 'XSCAN_REDIS_PREFIX',
    type: types.text, default: 'x-scan', help: 'keeps apart the apps that share a Redis' },
  jobLease: { group: 'Jobs', flag: '--job-lease <seconds>', variable: 'XSCAN_JOB_LEASE',
    type: types.seconds, default: 15, help: 'a worker that is silent for this long has died' },
  runJobs: { group: 'Server', flag: '--run-jobs', variable: 'XSCAN_RUN_JOBS',
    type: types.toggle, default: false, help: 'with --redis, be a worker too' },
} as const satisfies Record<string, Setting>;
