/**
 * Keeps a `SharedCache` in Redis, through your own ioredis or node-redis client. This module
 * imports neither.
 *
 * ```ts
 * import { SharedCache } from "@haversack/util/cache";
 * import { redisStore } from "@haversack/util/cache/redis";
 * import { Redis } from "ioredis";
 * import assert from "node:assert/strict";
 *
 * const client = new Redis({ lazyConnect: true });
 * const cache = new SharedCache<string>({ store: redisStore(client), prefix: "pages:" });
 * await cache.close();
 * assert.notEqual(client.status, "end");
 * ```
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import type { CacheStore } from "./types.ts";

export type { CacheStore };

/** The part of an ioredis client that {@linkcode redisStore} uses. */
export interface IoRedisClient {
  /** Sends `GET`. */
  get(key: string): Promise<unknown>;
  /** Sends `SET`. */
  set(key: string, value: string): Promise<unknown>;
  /** Sends `PSETEX`. */
  psetex(key: string, milliseconds: number, value: string): Promise<unknown>;
  /** Sends `EVAL`. */
  eval(script: string, keyCount: number, ...keysAndArguments: string[]): Promise<unknown>;
}

/** The part of a node-redis client that {@linkcode redisStore} uses. */
export interface NodeRedisClient {
  /** Sends `GET`. */
  get(key: string): Promise<unknown>;
  /** Sends `SET`. */
  set(key: string, value: string): Promise<unknown>;
  /** Sends `PSETEX`. */
  pSetEx(key: string, milliseconds: number, value: string): Promise<unknown>;
  /** Sends `EVAL`. */
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

/** A key of another type, such as a list, is removed too, and counts as empty text. */
const DELETE = `
local held = redis.pcall("GET", KEYS[1])
redis.call("DEL", KEYS[1])
if type(held) == "table" then return "" end
return held`;

/** Its arguments come from `optional`, and an empty lifetime is an endless one. */
const COMPARE_AND_SET = `
local held = redis.call("GET", KEYS[1])
if (held and "=" .. held or "") ~= ARGV[1] then return held end
if ARGV[2] == "" then redis.call("DEL", KEYS[1])
elseif ARGV[3] == "" then redis.call("SET", KEYS[1], ARGV[2]:sub(2))
else redis.call("PSETEX", KEYS[1], ARGV[3], ARGV[2]:sub(2)) end
return held`;

/**
 * Makes a store for `SharedCache` from an ioredis or node-redis client. The client stays yours: you
 * connect it, listen for its errors and close it. Its `keyPrefix` applies. The Redis user needs the
 * commands `GET`, `SET`, `PSETEX`, `DEL` and `EVAL`.
 *
 * Requires no permission beyond the client's own `allow-net`.
 *
 * @example
 * ```ts
 * import { SharedCache } from "@haversack/util/cache";
 * import { redisStore } from "@haversack/util/cache/redis";
 * import assert from "node:assert/strict";
 * import { createClient } from "redis";
 *
 * const client = createClient();
 * await using cache = new SharedCache<string>({ store: redisStore(client), prefix: "pages:" });
 *
 * // The store never connects for you: that takes `await client.connect()`.
 * await assert.rejects(cache.get("home"), /"pages:home": The client is closed/);
 * ```
 *
 * @param client The client to send commands through.
 * @returns A store for the `store` option.
 */
export function redisStore(client: IoRedisClient | NodeRedisClient): CacheStore {
  const { pSetEx, psetex } = Object(client) as Partial<IoRedisClient & NodeRedisClient>;
  if (typeof (pSetEx ?? psetex) !== "function") {
    refuse("create a Redis store", "client", "an ioredis or node-redis client", client);
  }
  // Whole scripts are sent, since a retry after a failed EVALSHA would overtake later commands.
  const run = async (script: string, key: string, ...args: string[]) =>
    toText(
      await ("pSetEx" in client
        ? client.eval(script, { keys: [key], arguments: args })
        : client.eval(script, 1, key, ...args)),
    );

  return {
    get: async (key) => toText(await client.get(key)),
    async set(key, text, ttl) {
      if (ttl === Infinity) await client.set(key, text);
      else if ("pSetEx" in client) await client.pSetEx(key, ttl, text);
      else await client.psetex(key, ttl, text);
    },
    delete: (key) => run(DELETE, key),
    compareAndSet: (key, expected, text, ttl) =>
      run(COMPARE_AND_SET, key, optional(expected), optional(text), ttl < Infinity ? `${ttl}` : ""),
  };
}

/** Redis arguments are all text, so a mark tells empty text from none. */
function optional(text: string | undefined): string {
  return text === undefined ? "" : `=${text}`;
}

/** A client may be set to give bytes in place of text. */
function toText(reply: unknown): string | undefined {
  if (reply instanceof Uint8Array) return new TextDecoder().decode(reply);
  return typeof reply === "string" ? reply : undefined;
}
