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

import { chunk } from "../array/chunk.ts";
import { type Driver, driverOf, toText } from "./_redis/driver.ts";
import * as scripts from "./_redis/scripts.ts";
import { subscribe } from "./_redis/subscription.ts";
import { createToken } from "./_shared/format.ts";
import { Watchers } from "./_watchers.ts";
import type { CacheStore, CacheStoreItem } from "./types.ts";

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

/** Keeps each script short, and its arguments within what a call can spread. */
const KEYS_PER_SCRIPT = 1000;

/**
 * Creates a `SharedCache` store from an ioredis or node-redis client.
 *
 * You connect the client, listen for its errors and close it. Its `keyPrefix` applies. The Redis
 * user needs the commands `GET`, `SET`, `PSETEX`, `DEL` and `EVAL`, and `SCAN` for `clear`.
 *
 * A cache with `local` opens a duplicate of the client, until the cache is closed. That needs
 * `PTTL`, `PSUBSCRIBE` and access to all channels. Every writer then needs `PUBLISH`.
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
 * @throws {TypeError} If `client` is not a promise-based ioredis or node-redis client.
 */
export function redisStore(client: IoRedisClient | NodeRedisClient): CacheStore {
  const driver = driverOf(client);
  const watchers = new Watchers();
  // Marks this store's announcements, which its own watchers have heard already.
  const self = createToken();
  const run = async (script: string, key: string, ...args: string[]) =>
    toText(await driver.run(script, [key], args));

  return {
    get: async (key) => driver.getOvertakes ? run(scripts.GET, key) : toText(await client.get(key)),
    getMany: (keys, tagPrefix) => getMany(driver, keys, tagPrefix),
    async set(key, text, ttl) {
      watchers.changed(key);
      await run(scripts.SET, key, self, text, lifetime(ttl));
    },
    delete(key) {
      watchers.changed(key);
      return run(scripts.DELETE, key, self);
    },
    compareAndSet: (key, expected, text, ttl) =>
      run(scripts.COMPARE_AND_SET, key, optional(expected), optional(text), lifetime(ttl)),
    clear: (prefix, cursor) =>
      clearStep(driver, prefix, cursor).finally(() => watchers.cleared(prefix)),
    watch(prefix, watcher) {
      if (!driver.listen) return watchers.watch(prefix, watcher);
      const stops = [watchers.add(prefix, watcher), subscribe(driver, self, prefix, watcher)];
      return () => stops.forEach((stop) => stop());
    },
  };
}

async function getMany(
  { run, isCluster, isPool }: Driver,
  keys: readonly string[],
  tagPrefix: string,
): Promise<Map<string, CacheStoreItem | undefined>> {
  const items = new Map<string, CacheStoreItem | undefined>();
  const add = (key: string, reply: unknown, ttl: number): void => {
    const text = toText(reply);
    items.set(key, text === undefined ? undefined : { text, ttl: ttl < 0 ? Infinity : ttl });
  };
  await Promise.all(
    chunk(keys, isCluster ? 1 : KEYS_PER_SCRIPT).map(async (part) => {
      const declared = isCluster || isPool ? part : [...part, tagPrefix];
      const reply = await run(scripts.GET_MANY, declared, [`${part.length}`]) as unknown[];
      for (let at = 0; at < reply.length; at += 2) {
        const key = part[at / 2];
        if (key !== undefined) add(key, reply[at], Number(reply[at + 1]));
        else add(tagPrefix + toText(reply[at]), reply[at + 1], Infinity);
      }
    }),
  );
  return items;
}

/** A cursor is the number of a server, and the place of the scan on it. */
async function clearStep(
  driver: Driver,
  prefix: string,
  cursor: string = "0 0",
): Promise<string | undefined> {
  const [server, place] = cursor.split(" ") as [string, string];
  const full = toText(await driver.run(scripts.FULL_NAME, [prefix], []))!;
  const servers = await driver.servers();
  // With no prefix every key matches, those of job queues and other programs too.
  const start = prefix === "" ? '{"haversack":' : "";
  const args = [place, scripts.startingWith(full), full, start];
  const next = toText(await servers[Number(server)]!(scripts.CLEAR, [], args));
  if (next !== "0") return `${server} ${next}`;
  return Number(server) + 1 < servers.length ? `${Number(server) + 1} 0` : undefined;
}

/** Redis arguments are all text, so a mark tells empty text from none. */
function optional(text: string | undefined): string {
  return text === undefined ? "" : `=${text}`;
}

function lifetime(ttl: number): string {
  return ttl < Infinity ? `${ttl}` : "";
}
