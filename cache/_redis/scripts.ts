// Announcements go through `pcall`, so that a Redis user who may not publish can still write.

/** Sends a whole script, since a retry after a failed EVALSHA would overtake later commands. */
export type Run = (script: string, keys: string[], args: string[]) => Promise<unknown>;

/** With a key's full name after it, the channel on which its changes are announced. */
export const CHANGED = "haversack:changed:";

/** The channel that announces each prefix that is cleared. */
export const CLEARED = "haversack:cleared";

/** Gives the name that Redis sees, with the client's `keyPrefix`. */
export const FULL_NAME = "return KEYS[1]";

export const GET = 'return redis.call("GET", KEYS[1])';

/** Takes the writer's id, the text, and the lifetime, which is empty for an endless one. */
export const SET = `
if ARGV[3] == "" then redis.call("SET", KEYS[1], ARGV[2])
else redis.call("PSETEX", KEYS[1], ARGV[3], ARGV[2]) end
redis.pcall("PUBLISH", "${CHANGED}" .. KEYS[1], ARGV[1])`;

/** Takes the writer's id. A key of another type, such as a list, counts as empty text. */
export const DELETE = `
local held = redis.pcall("GET", KEYS[1])
redis.call("DEL", KEYS[1])
redis.pcall("PUBLISH", "${CHANGED}" .. KEYS[1], ARGV[1])
if type(held) == "table" then return "" end
return held`;

/** Its texts have `=` in front, or are empty for none. An empty lifetime is an endless one. */
export const COMPARE_AND_SET = `
local held = redis.call("GET", KEYS[1])
if (held and "=" .. held or "") ~= ARGV[1] then return held end
if ARGV[2] == "" then redis.call("DEL", KEYS[1])
elseif ARGV[3] == "" then redis.call("SET", KEYS[1], ARGV[2]:sub(2))
else redis.call("PSETEX", KEYS[1], ARGV[3], ARGV[2]:sub(2)) end
return held`;

/**
 * Reads the first `ARGV[1]` keys, and gives each one's text and lifetime. A key after those is the
 * prefix of tags: the name and text of each tag that an entry has then follow. A tag that the
 * server will not let a script reach is left out.
 */
export const GET_MANY = `
local count = tonumber(ARGV[1])
local reply, names, tags = {}, {}, KEYS[count + 1]
for index = 1, count do
  local text = redis.pcall("GET", KEYS[index])
  if type(text) == "table" then
    if not text.err:find("WRONGTYPE") then return text end
    text = ""
  end
  local ttl = redis.pcall("PTTL", KEYS[index])
  reply[#reply + 1] = text
  reply[#reply + 1] = type(ttl) == "number" and ttl or -1
  local tagged = tags and text and text:match('^{"haversack":1,"tagged":"([^"]*)"')
  for name in (tagged or ""):gmatch("([^,=]*)=") do names[name] = true end
end
for name in pairs(names) do
  local text = redis.pcall("GET", tags .. name)
  if type(text) ~= "table" then
    reply[#reply + 1] = name
    reply[#reply + 1] = text
  end
end
return reply`;

/**
 * One step of a scan. Takes the cursor, the pattern, the full prefix, and the text that a key must
 * start with to be removed. Gives the next cursor.
 */
export const CLEAR = `
local page = redis.call("SCAN", ARGV[1], "MATCH", ARGV[2], "COUNT", 1000)
for _, key in ipairs(page[2]) do
  local held = ARGV[4] == "" and "" or redis.pcall("GET", key)
  if type(held) == "string" and held:sub(1, #ARGV[4]) == ARGV[4] then redis.call("DEL", key) end
end
if #page[2] > 0 or page[1] == "0" then redis.pcall("PUBLISH", "${CLEARED}", ARGV[3]) end
return page[1]`;

/** The pattern for the names that start with `prefix`. */
export function startingWith(prefix: string): string {
  return `${prefix.replace(/[\\*?[\]]/g, "\\$&")}*`;
}
