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

/**
 * Ends attempt ARGV[1] with the status ARGV[2] and the outcome ARGV[3], which caller ARGV[4] holds. Results are kept
 * up to ARGV[5] bytes, and one that is dropped leaves the fault ARGV[6].
 *
 * The ledger is at KEYS[2]: `:total` and `:callers` hold bytes, and `:results` and `:results:<caller>` hold
 * "<bytes> <caller> <key>" by time of expiry. Each key of it expires with its last result.
 */
export const KEEP_OUTCOME = `${END}
if status ~= 'running' or attempts ~= ARGV[1] then return end
local total, callers, results = KEYS[2] .. ':total', KEYS[2] .. ':callers', KEYS[2] .. ':results'
local caller, maxBytes = ARGV[4], tonumber(ARGV[5])
local function drop(key)
  if redis.call('EXISTS', key) == 0 then return end
  redis.call('HDEL', key, 'outcome', 'progress')
  redis.call('HSET', key, 'fault', ARGV[6])
end
local function evict(entry)
  local bytes, holder, key = string.match(entry, '^(%d+) (%S+) (.*)$')
  drop(key)
  redis.call('ZREM', results, entry)
  redis.call('ZREM', results .. ':' .. holder, entry)
  redis.call('DECRBY', total, bytes)
  if tonumber(redis.call('ZINCRBY', callers, -bytes, holder)) <= 0 then redis.call('ZREM', callers, holder) end
end

local bytes = #ARGV[3] + redis.call('HSTRLEN', KEYS[1], 'progress')
finish(ARGV[2])
if bytes > maxBytes / 2 then return drop(KEYS[1]) end

local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
for _, entry in ipairs(redis.call('ZRANGEBYSCORE', results, 0, now, 'LIMIT', 0, 1000)) do evict(entry) end
while tonumber(redis.call('GET', total) or 0) + bytes > maxBytes do
  local holder = redis.call('ZRANGE', callers, -1, -1)[1]
  local entry = holder and redis.call('ZRANGE', results .. ':' .. holder, 0, 0)[1] or redis.call('ZRANGE', results, 0, 0)[1]
  if not entry then redis.call('DEL', total, callers) break end
  evict(entry)
end

local ttl = tonumber(redis.call('HGET', KEYS[1], 'ttl_ms'))
local entry, own = bytes .. ' ' .. caller .. ' ' .. KEYS[1], results .. ':' .. caller
redis.call('HSET', KEYS[1], 'outcome', ARGV[3])
redis.call('INCRBY', total, bytes)
redis.call('ZINCRBY', callers, bytes, caller)
for _, key in ipairs({results, own}) do redis.call('ZADD', key, now + ttl, entry) end
for _, key in ipairs({total, callers, results, own}) do
  if redis.call('PTTL', key) < ttl then redis.call('PEXPIRE', key, ttl) end
end`;

/**
 * Enters a large job of ARGV[1] bytes in the ledger at KEYS[2], if all that wait stay within ARGV[2]. Otherwise it
 * deletes the job and gives 0.
 */
export const RESERVE = `
local waiting, total = KEYS[2] .. ':waiting', tonumber(ARGV[1])
local entries = redis.call('HGETALL', waiting)
for i = 1, #entries, 2 do
  if redis.call('HGET', entries[i], 'status') == 'queued' then total = total + entries[i + 1]
  else redis.call('HDEL', waiting, entries[i]) end
end
if total > tonumber(ARGV[2]) then redis.call('DEL', KEYS[1]) return 0 end
redis.call('HSET', waiting, KEYS[1], ARGV[1])
redis.call('PEXPIRE', waiting, 86400000)
return 1`;

/** Gives 1 where the job was waiting, and has ended. A running one learns of it at its next beat. */
export const CANCEL = `${END}
if status == 'queued' then finish('cancelled') return 1 end
if status == 'running' then redis.call('HSET', KEYS[1], 'cancel', 1) end
return 0`;
