// What BullMQ has no call for, as Lua on its private keys. KEYS[1] is what those keys start with.
// Apart from reading and trimming the stream "events" in store.ts, no other module knows them.
//
// The scripts assume this of BullMQ:
// - A job is the hash <id>, with the fields name, data, opts, timestamp, priority, progress,
//   processedOn, finishedOn, returnvalue, failedReason, atm (attempts made) and ats (started).
// - Its id is in one of the lists "wait" and "active", or of the sorted sets "prioritized",
//   "delayed", "waiting-children", "completed" and "failed". A worker's token is in <id>:lock.
// - A score in "delayed" is the due time times 4096, and one in "prioritized" is the priority times
//   2^32, each plus a counter. A fetch first promotes up to 1,000 due jobs, and then takes the last
//   job of "wait", or else the first of "prioritized".
// - A scheduler is the hash repeat:<id>, with its next time in the sorted set "repeat". That tick's
//   job is repeat:<id>:<time>.
// - The stream "events" has the `returnvalue` or `failedReason` of each job that ended.
// - The check for stalled jobs is off while "stalled-check" exists.
// - `removeOrphanedJobs()` leaves keys alone that start with "meta:".
//
// Two keys are ours. The sorted set "cancelled" lists the cancelled jobs, with their scores in
// "failed", and release 1.1 uses it too. `removeOrphanedJobs()` deletes it, so "meta:cancelled" is
// a copy.

import { CANCELLED_REASON } from "../format.ts";

const PRELUDE = `
local base, call = KEYS[1], redis.call
local index, copy = base .. "cancelled", base .. "meta:cancelled"

local function size(set) return call("ZCARD", base .. set) end

local function lastDue(now)
  return (tonumber(now) + 1) * 4096 - 1
end

-- Gives a job's state, or "children" for a parent that waits, and its score in "delayed".
local active
local function placeOf(id, now)
  if call("ZSCORE", base .. "completed", id) then return "done" end
  if call("ZSCORE", base .. "failed", id) then return "failed" end
  if call("ZSCORE", base .. "prioritized", id) then return "waiting" end
  local due = tonumber(call("ZSCORE", base .. "delayed", id))
  if due then return due > lastDue(now) and "delayed" or "waiting", due end
  if call("EXISTS", base .. id .. ":lock") == 1 then return "running" end
  if call("ZSCORE", base .. "waiting-children", id) then return "children" end
  if not active then
    active = {}
    for _, other in ipairs(call("LRANGE", base .. "active", 0, -1)) do active[other] = true end
  end
  return active[id] and "running" or "waiting"
end

local function isMarked(opts)
  return opts and string.find(opts, '"cancelled":', 1, true)
end

-- The text is spliced, since cjson would round long numbers.
local function mark(id, isRunning)
  local job = call("HMGET", base .. id, "opts", "atm", "ats")
  if not job[1] or isMarked(job[1]) then return end
  local attempt = math.max((job[2] or 0) + (isRunning and 1 or 0), job[3] and 1 or 0)
  local rest = job[1] == "{}" and "}" or "," .. string.sub(job[1], 2)
  call("HSET", base .. id, "opts", '{"cancelled":' .. attempt .. rest)
end

-- Answers whether a job is cancelled. If it is not, or has been removed, it leaves the index.
local function verify(id)
  local job = call("HMGET", base .. id, "opts", "failedReason", "returnvalue")
  if not job[3] and (isMarked(job[1]) or job[2] == [[${CANCELLED_REASON}]]) then return true end
  call("ZREM", index, id)
  call("ZREM", copy, id)
  return false
end

local function syncCopy()
  if call("ZCARD", index) ~= call("ZCARD", copy) then
    -- Release 1.1 neither marks the jobs that it cancels nor adds them to the copy.
    for _, id in ipairs(call("ZDIFF", 2, index, copy)) do
      if verify(id) then mark(id) end
    end
    call("ZUNIONSTORE", copy, 2, index, copy, "AGGREGATE", "MAX")
    call("ZUNIONSTORE", index, 1, copy)
  end
end

-- Makes the index true, and gives the cancelled jobs that are not in "failed". Those are being
-- cancelled, or another program has retried them, and a worker will fail them again.
local function tidy()
  syncCopy()
  local strays = {}
  for _, id in ipairs(call("ZDIFF", 2, index, base .. "failed")) do
    if verify(id) then strays[#strays + 1] = id end
  end
  return strays
end
`;

/** ARGV: now, the detail, and the ids. Gives a row for each, empty if it is missing. */
const read = `
local rows = {}
for at = 3, #ARGV do
  local id, row = ARGV[at], {}
  local key = base .. id
  if call("EXISTS", key) == 1 then
    local place, due = placeOf(id, ARGV[1])
    local outcome = place == "done" and "returnvalue" or "failedReason"
    row = call("HMGET", key,
      "name", "timestamp", "opts", "atm", "ats", "processedOn", "finishedOn", outcome)
    row[9] = ARGV[2] ~= "state" and call("HGET", key, "progress")
    row[10] = ARGV[2] == "all" and call("HGET", key, "data")
    row[11] = place
    row[12] = due and math.floor(due / 4096)
    -- A cancelled job may have had this id before.
    if call("ZSCORE", copy, id) then verify(id) end
  end
  rows[at - 2] = row
end
return rows`;

/**
 * ARGV: now, the state, the first place to scan, how many to scan, the most jobs to give, and
 * optionally their name. Gives the next place, or -1 at the end, and the jobs.
 */
const list = `
local state, due, name = ARGV[2], lastDue(ARGV[1]), ARGV[6]
local start, span, limit = tonumber(ARGV[3]), tonumber(ARGV[4]), tonumber(ARGV[5])

-- The jobs of a state are in several parts. Each call of this adds the next part.
local ids, skip = {}, start
local function part(length, slice)
  local last = math.min(length, skip + span - #ids) - 1
  if skip <= last then
    for _, id in ipairs(slice(skip, last)) do ids[#ids + 1] = id end
  end
  skip = math.max(0, skip - length)
end
local function range(command, key, first, length)
  part(length, function(from, to) return call(command, base .. key, first + from, first + to) end)
end

local function waiting(dueCount)
  part(call("LLEN", base .. "wait"), function(from, to)
    local found, reversed = call("LRANGE", base .. "wait", -to - 1, -from - 1), {}
    for at = #found, 1, -1 do reversed[#reversed + 1] = found[at] end
    return reversed
  end)
  -- The next fetch puts these behind the other jobs of their priority.
  local promoted = {}
  for at, id in ipairs(call("ZRANGEBYSCORE", base .. "delayed", "-inf", due, "LIMIT", 0, 1000)) do
    promoted[at] = { id, tonumber(call("HGET", base .. id, "priority")) or 0, at }
  end
  table.sort(promoted, function(a, b) return a[2] < b[2] or (a[2] == b[2] and a[3] < b[3]) end)
  local passed = 0
  for _, job in ipairs(promoted) do
    local ahead = call("ZCOUNT", base .. "prioritized", "-inf", (job[2] + 1) * 4294967296 - 1)
    range("ZRANGE", "prioritized", passed, ahead - passed)
    part(1, function() return { job[1] } end)
    passed = ahead
  end
  range("ZRANGE", "prioritized", passed, size("prioritized") - passed)
  range("ZRANGE", "delayed", #promoted, dueCount - #promoted)
end

syncCopy()
local dueCount = call("ZCOUNT", base .. "delayed", "-inf", due)
if state == "waiting" then
  waiting(dueCount)
elseif state == "delayed" then
  range("ZRANGE", "delayed", dueCount, size("delayed") - dueCount)
  range("ZRANGE", "waiting-children", 0, size("waiting-children"))
elseif state == "running" then
  range("LRANGE", "active", 0, call("LLEN", base .. "active"))
else
  local set = state == "done" and "completed" or state
  range("ZREVRANGE", set, 0, size(set))
end

local indexed = #ids > 0 and call("ZMSCORE", index, unpack(ids)) or {}
local jobs, place = {}, start
for at, id in ipairs(ids) do
  local isCancelled = indexed[at] and (state == "failed" or verify(id))
  -- A job that has just left the index has no place in it.
  if isCancelled or state ~= "cancelled" then place = place + 1 end
  if isCancelled == (state == "cancelled") and
    (not name or call("HGET", base .. id, "name") == name) then
    jobs[#jobs + 1] = { id, unpack(call("HMGET", base .. id, "name", "timestamp", "opts")) }
    if #jobs == limit then return { place, jobs } end
  end
end
return { #ids < span and -1 or place, jobs }`;

/** ARGV: now. Gives the numbers of delayed, waiting, running, done, failed and cancelled jobs. */
const counts = `
local strays = tidy()
local due = call("ZCOUNT", base .. "delayed", "-inf", lastDue(ARGV[1]))
local n = {
  delayed = size("delayed") - due,
  children = size("waiting-children"),
  waiting = size("prioritized") + call("LLEN", base .. "wait") + due,
  running = call("LLEN", base .. "active"),
}
for _, id in ipairs(strays) do
  local place = placeOf(id, ARGV[1])
  n[place] = n[place] - 1
end
local cancelled = size("cancelled")
local failed = size("failed") - cancelled + #strays
return { n.delayed + n.children, n.waiting, n.running, size("completed"), failed, cancelled }`;

/** ARGV: now, the id, when it was added, and the lock's token and duration. Gives 1 on success. */
const markCancelled = `
local now, id = ARGV[1], ARGV[2]
local job = call("HMGET", base .. id, "timestamp", "finishedOn", "opts")
if job[1] ~= ARGV[3] or job[2] or isMarked(job[3]) then return 0 end
local function leave(set) return call("ZREM", base .. set, id) == 1 end
local isRunning = false
if not (leave("delayed") or leave("prioritized") or leave("waiting-children")) then
  isRunning = call("LREM", base .. "active", -1, id) == 1
  if not isRunning and call("LREM", base .. "wait", -1, id) == 0 then return 0 end
end
mark(id, isRunning)
call("LPUSH", base .. "active", id)
call("SET", base .. id .. ":lock", ARGV[4], "PX", ARGV[5])
call("ZADD", index, now, id)
call("ZADD", copy, now, id)
return 1`;

/** ARGV: the id of a cancelled job that BullMQ has just failed. */
const indexCancelled = `
local score = call("ZSCORE", base .. "failed", ARGV[1])
if verify(ARGV[1]) and score then
  call("ZADD", index, score, ARGV[1])
  call("ZADD", copy, score, ARGV[1])
end
-- BullMQ removes failed jobs from the oldest on, and knows nothing of the index.
for _, id in ipairs(call("ZRANGE", copy, 0, 9)) do
  if verify(id) then break end
end`;

/** ARGV: the scheduler, its cron, zone and interval, and its job's name, data and options. */
const amendSchedule = `
local scheduler = base .. "repeat:" .. ARGV[1]
local time = call("ZSCORE", base .. "repeat", ARGV[1])
if not time then return 0 end
for at, value in ipairs(call("HMGET", scheduler, "pattern", "tz", "every")) do
  if (value or "") ~= ARGV[at + 1] then return 0 end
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
const prepareWorker = `
-- Whichever worker checked last has put off every other's check by its own interval.
if call("PTTL", base .. "stalled-check") > tonumber(ARGV[1]) then
  call("PEXPIRE", base .. "stalled-check", ARGV[1])
end
syncCopy()`;

const BODIES = {
  read,
  list,
  counts,
  tidy: "return #tidy()",
  markCancelled,
  indexCancelled,
  amendSchedule,
  removeSchedule,
  prepareWorker,
};

/** The name of a script. */
export type Script = keyof typeof BODIES;

/** Each script's name and Lua source. */
export function scripts(): [string, string][] {
  return Object.entries(BODIES).map(([name, body]) => [name, PRELUDE + body]);
}
