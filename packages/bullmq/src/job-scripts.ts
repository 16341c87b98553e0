// Each step in a job's life is one script on its hash, so that two processes cannot both take it.

const END = `
local function finish(status)
  redis.call('HSET', KEYS[1], 'status', status)
  redis.call('PEXPIRE', KEYS[1], redis.call('HGET', KEYS[1], 'ttl_ms'))
end
local status, attempts, beats, cancel = unpack(redis.call('HMGET', KEYS[1], 'status', 'attempts', 'beats', 'cancel'))`;

/**
 * Takes a job for a new attempt. One that is marked as running is taken only if its beats still stand at ARGV[1].
 * Gives `ended`, `busy` with the beats, or `taken` with the attempt.
 */
export const CLAIM = `${END}
if status ~= 'queued' and status ~= 'running' then return {'ended'} end
if status == 'running' and beats ~= ARGV[1] then return {'busy', beats} end
if cancel then finish('cancelled') return {'ended'} end
redis.call('HSET', KEYS[1], 'status', 'running')
redis.call('HDEL', KEYS[1], 'progress')
redis.call('HINCRBY', KEYS[1], 'beats', 1)
return {'taken', tostring(redis.call('HINCRBY', KEYS[1], 'attempts', 1))}`;

/** Shows that attempt ARGV[1] is alive, with any new progress in ARGV[2]. Gives 1 where it has to stop. */
export const BEAT = `${END}
if status ~= 'running' or attempts ~= ARGV[1] then return 1 end
redis.call('HINCRBY', KEYS[1], 'beats', 1)
if ARGV[2] ~= '' then redis.call('HSET', KEYS[1], 'progress', ARGV[2]) end
return cancel and 1 or 0`;

/** Gives attempt ARGV[1] the status ARGV[2] and the fields after it, unless a later attempt has taken over. */
export const SETTLE = `${END}
if status ~= 'running' or attempts ~= ARGV[1] then return end
redis.call('HSET', KEYS[1], 'status', unpack(ARGV, 2))
if ARGV[2] ~= 'queued' then finish(ARGV[2]) end`;

/** Gives 1 where the job was waiting, and has ended. A running one learns of it at its next beat. */
export const CANCEL = `${END}
if status == 'queued' then finish('cancelled') return 1 end
if status == 'running' then redis.call('HSET', KEYS[1], 'cancel', 1) end
return 0`;
