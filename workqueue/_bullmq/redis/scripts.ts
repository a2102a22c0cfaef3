// What BullMQ has no call for, on its own keys. KEYS[1] is what they all start with. Beside them,
// the sorted set "cancelled" names those in "failed" that were cancelled, with the same scores.

const PRELUDE = `
local base, call = KEYS[1], redis.call

-- A delayed job's score is its time times 4096, plus a counter.
local function lastDue(now)
  return (tonumber(now) + 1) * 4096 - 1
end

local function isCancelled(id)
  local score = call("ZSCORE", base .. "cancelled", id)
  return score and score == call("ZSCORE", base .. "failed", id)
end

-- BullMQ removes failed jobs from the oldest on, and knows nothing of "cancelled".
local function forgetRemoved(step)
  repeat
    local removed = 0
    for _, id in ipairs(call("ZRANGE", base .. "cancelled", 0, step - 1)) do
      if not isCancelled(id) then removed = removed + call("ZREM", base .. "cancelled", id) end
    end
  until removed == 0
end
`;

/** ARGV: now, "1" for progress, and the ids. Gives a row for each, empty if it is missing. */
const read = `
local active
local function stateOf(id)
  if call("ZSCORE", base .. "completed", id) then return "done" end
  if call("ZSCORE", base .. "failed", id) then return "failed" end
  if call("ZSCORE", base .. "prioritized", id) then return "waiting" end
  local due = call("ZSCORE", base .. "delayed", id)
  if due then return tonumber(due) > lastDue(ARGV[1]) and "delayed" or "waiting" end
  if call("EXISTS", base .. id .. ":lock") == 1 then return "running" end
  if not active then
    active = {}
    for _, other in ipairs(call("LRANGE", base .. "active", 0, -1)) do active[other] = true end
  end
  return active[id] and "running" or "waiting"
end

local rows = {}
for index = 3, #ARGV do
  local key, row = base .. ARGV[index], {}
  if call("EXISTS", key) == 1 then
    local state = stateOf(ARGV[index])
    local outcome = state == "done" and "returnvalue" or "failedReason"
    row = call("HMGET", key, "name", "timestamp", "atm", "ats", outcome)
    row[6] = ARGV[2] == "1" and call("HGET", key, "progress")
    row[7] = state
  end
  rows[index - 2] = row
end
return rows`;

/** ARGV: now, the state and the limit. Gives pairs of id and name. */
const list = `
local state, limit, due = ARGV[2], tonumber(ARGV[3]), lastDue(ARGV[1])
local jobs = {}
local function take(id)
  if #jobs < limit then jobs[#jobs + 1] = { id, call("HGET", base .. id, "name") } end
end
local function takeAll(ids)
  for _, id in ipairs(ids) do take(id) end
end
local function takeLatest(set, wanted)
  for start = 0, call("ZCARD", base .. set) - 1, 1000 do
    for _, id in ipairs(call("ZREVRANGE", base .. set, start, start + 999)) do
      if wanted(id) then take(id) end
      if #jobs == limit then return end
    end
  end
end

if state == "done" then
  takeAll(call("ZREVRANGE", base .. "completed", 0, limit - 1))
elseif state == "failed" then
  takeLatest("failed", function(id) return not isCancelled(id) end)
elseif state == "cancelled" then
  takeLatest("cancelled", isCancelled)
elseif state == "running" then
  takeAll(call("LRANGE", base .. "active", 0, limit - 1))
elseif state == "delayed" then
  takeAll(call("ZRANGEBYSCORE", base .. "delayed", due + 1, "+inf", "LIMIT", 0, limit))
else
  -- Jobs that lost their worker run first, from the end of this list.
  local first = call("LRANGE", base .. "wait", -limit, -1)
  for index = #first, 1, -1 do take(first[index]) end
  -- Delayed jobs that are due will join the others, each behind those of its priority.
  local rest = {}
  local function collect(ids)
    for _, id in ipairs(ids) do
      rest[#rest + 1] = { id, tonumber(call("HGET", base .. id, "priority")) or 0, #rest }
    end
  end
  collect(call("ZRANGE", base .. "prioritized", 0, limit - 1))
  collect(call("ZRANGEBYSCORE", base .. "delayed", "-inf", due))
  table.sort(rest, function(a, b) return a[2] < b[2] or (a[2] == b[2] and a[3] < b[3]) end)
  for _, job in ipairs(rest) do take(job[1]) end
end
return jobs`;

/** ARGV: now. Gives the numbers of delayed, waiting, running, done, failed and cancelled jobs. */
const counts = `
forgetRemoved(1000)
local function size(set) return call("ZCARD", base .. set) end
local due = call("ZCOUNT", base .. "delayed", "-inf", lastDue(ARGV[1]))
return {
  size("delayed") - due,
  size("prioritized") + call("LLEN", base .. "wait") + due,
  call("LLEN", base .. "active"),
  size("completed"),
  size("failed") - size("cancelled"),
  size("cancelled"),
}`;

/** ARGV: now, the id, the reason, and the count and age to keep. Gives 1 if it took effect. */
const cancel = `
local now, id, reason = ARGV[1], ARGV[2], ARGV[3]
local key, failed = base .. id, base .. "failed"
if call("EXISTS", key) == 0 or call("HEXISTS", key, "finishedOn") == 1 then return 0 end
local previous = "waiting"
if call("ZREM", base .. "delayed", id) == 1 then
  previous = "delayed"
elseif call("ZREM", base .. "prioritized", id) == 0 then
  if call("LREM", base .. "active", -1, id) == 1 then
    previous = "active"
    call("DEL", key .. ":lock")
    call("HINCRBY", key, "atm", 1)
  elseif call("LREM", base .. "wait", -1, id) == 0 then
    return 0
  end
end
call("HMSET", key, "failedReason", reason, "finishedOn", now)
call("ZADD", failed, now, id)
call("ZADD", base .. "cancelled", now, id)
local maxEvents = call("HGET", base .. "meta", "opts.maxLenEvents") or 10000
call("XADD", base .. "events", "MAXLEN", "~", maxEvents, "*",
  "event", "failed", "jobId", id, "failedReason", reason, "prev", previous)

local excess = math.max(
  call("ZCARD", failed) - tonumber(ARGV[4]),
  math.min(call("ZCOUNT", failed, "-inf", now - ARGV[5]), 1000))
if excess > 0 then
  for _, old in ipairs(call("ZRANGE", failed, 0, excess - 1)) do
    call("DEL", base .. old, base .. old .. ":logs")
  end
  call("ZREMRANGEBYRANK", failed, 0, excess - 1)
end
forgetRemoved(10)
return 1`;

/** ARGV: the scheduler, its cron, zone and interval, and its job's name, data and options. */
const amendSchedule = `
local scheduler = base .. "repeat:" .. ARGV[1]
local time = call("ZSCORE", base .. "repeat", ARGV[1])
if not time then return 0 end
for index, value in ipairs(call("HMGET", scheduler, "pattern", "tz", "every")) do
  if (value or "") ~= ARGV[index + 1] then return 0 end
end
local id = "repeat:" .. ARGV[1] .. ":" .. time
local job = call("HMGET", base .. id, "opts", "priority", "ats", "finishedOn")
if not job[1] or job[3] or job[4] then return 0 end

local opts, changes = cjson.decode(job[1]), cjson.decode(ARGV[7])
opts.priority, opts.attempts, opts.backoff = changes.priority, changes.attempts, changes.backoff
call("HMSET", scheduler, "name", ARGV[5], "data", ARGV[6], "opts", ARGV[7])
call("HMSET", base .. id,
  "name", ARGV[5], "data", ARGV[6], "opts", cjson.encode(opts), "priority", opts.priority)
-- The priority is the upper half of the score.
if call("ZSCORE", base .. "prioritized", id) then
  call("ZINCRBY", base .. "prioritized", (opts.priority - job[2]) * 4294967296, id)
end
return 1`;

/** ARGV: the scheduler. Gives 1 if there was one. */
const removeSchedule = `
local time = call("ZSCORE", base .. "repeat", ARGV[1])
if not time then return 0 end
local id = "repeat:" .. ARGV[1] .. ":" .. time
if call("HEXISTS", base .. id, "ats") == 0 and
  call("ZREM", base .. "delayed", id) + call("ZREM", base .. "prioritized", id) > 0 then
  call("DEL", base .. id)
end
call("DEL", base .. "repeat:" .. ARGV[1])
return call("ZREM", base .. "repeat", ARGV[1])`;

/** ARGV: the longest time for which the check for stalled jobs may stay off. */
const boundStallCheck = `
if call("PTTL", base .. "stalled-check") > tonumber(ARGV[1]) then
  call("PEXPIRE", base .. "stalled-check", ARGV[1])
end`;

const BODIES = { read, list, counts, cancel, amendSchedule, removeSchedule, boundStallCheck };

/** The name of a script. */
export type Script = keyof typeof BODIES;

/** Each script's name and Lua source. */
export function scripts(): [string, string][] {
  return Object.entries(BODIES).map(([name, body]) => [name, PRELUDE + body]);
}
