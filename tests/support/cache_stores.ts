import assert from "node:assert/strict";
import { test } from "node:test";
import { defer } from "../../async/defer.ts";
import { waitUntil } from "../../async/wait_until.ts";
import { memoryStore } from "../../cache/memory_store.ts";
import { redisStore } from "../../cache/redis.ts";
import { SharedCache, type SharedCacheOptions } from "../../cache/shared_cache.ts";
import { sqliteStore } from "../../cache/sqlite.ts";
import type { CacheStore } from "../../cache/types.ts";
import { type RedisServer, skip, startRedis } from "./redis.ts";
import { type Connection, REDIS_CLIENTS } from "./redis_clients.ts";
import { sqliteTest } from "./sqlite.ts";
import { tempDir } from "./temp_dir.ts";

/** Two ways into one store. The second stands for another process, with its own connection. */
export interface Stores {
  store: CacheStore;
  /** Default caches on the first and the second. */
  cache: SharedCache;
  peer: SharedCache;
  /** Makes a cache on each, which is closed when the test ends. */
  pair(options: SharedCacheOptions): [SharedCache, SharedCache];
}

/** The same on Redis. */
export interface RedisStores extends Stores {
  server: RedisServer;
  library: string;
  send: Connection["send"];
}

/** Runs a test on two ways into one store. */
export async function withStores(
  store: CacheStore,
  other: CacheStore,
  run: (stores: Stores) => unknown,
): Promise<void> {
  const caches: SharedCache[] = [];
  const pair: Stores["pair"] = (options) => {
    const open = (store: CacheStore) => new SharedCache({ store, timeout: 60_000, ...options });
    const made: [SharedCache, SharedCache] = [open(store), open(other)];
    caches.push(...made);
    return made;
  };
  const [cache, peer] = pair({});
  try {
    await run({ store, cache, peer, pair });
  } finally {
    await Promise.all(caches.map((cache) => cache.close()));
  }
}

/** Registers a test for each Redis client. */
export function onRedis(
  name: string,
  run: (stores: RedisStores) => unknown,
  clientOptions?: { keyPrefix?: string },
): void {
  for (const [library, connect] of Object.entries(REDIS_CLIENTS)) {
    test(`${name} (${library})`, { skip }, async () => {
      await using server = await startRedis();
      using first = await connect(server.url, clientOptions);
      using second = await connect(server.url, clientOptions);
      await withStores(
        redisStore(first.client),
        redisStore(second.client),
        (stores) => run({ ...stores, server, library, send: first.send }),
      );
    });
  }
}

/** A store with only the methods that are not optional. */
export function minimalStore(): CacheStore {
  const { get, set, delete: remove, compareAndSet } = memoryStore();
  return { get, set, delete: remove, compareAndSet };
}

/** Registers a test of `SharedCache` for every store. */
export function contract(name: string, run: (stores: Stores) => unknown): void {
  for (const [kind, create] of Object.entries({ memory: memoryStore, minimal: minimalStore })) {
    test(`SharedCache ${name} (${kind})`, () => {
      const store = create();
      return withStores(store, store, run);
    });
  }
  onRedis(`SharedCache ${name}`, run);
  sqliteTest(`SharedCache ${name} (SQLite)`, async () => {
    using dir = tempDir();
    using first = sqliteStore({ path: dir.at("cache.db") });
    using second = sqliteStore({ path: dir.at("cache.db") });
    await withStores(first, second, run);
  });
}

/** A loader that the test ends. */
export function gatedLoader(): {
  loader(key: string, signal: AbortSignal): Promise<unknown>;
  started: Promise<AbortSignal>;
  resolve(value: unknown): void;
  reject(error: unknown): void;
} {
  const [started, { promise, resolve, reject }] = [defer<AbortSignal>(), defer<unknown>()];
  const loader = (_key: string, signal: AbortSignal): Promise<unknown> => {
    started.resolve(signal);
    return promise;
  };
  return { loader, started: started.promise, resolve, reject };
}

/** Resolves once a loader runs, to its signal, the call's result and the means to end it. */
export async function startLoad(cache: SharedCache, key: string, options?: object): Promise<{
  signal: AbortSignal;
  result: Promise<unknown>;
  finish(value: unknown): Promise<unknown>;
}> {
  const gate = gatedLoader();
  const result = cache.getOrLoad(key, gate.loader, options);
  const finish = (value: unknown): Promise<unknown> => {
    gate.resolve(value);
    return result;
  };
  return { signal: await gate.started, result, finish };
}

/** Waits for a condition. The limit only turns a hang into a failure. */
export async function until(condition: () => unknown): Promise<void> {
  await waitUntil(condition, { interval: 5, timeout: 60_000 });
}

/** Waits until a cache keeps "copy", with the tag "t", under a key that the store has lost. */
export async function keepOnlyLocally(
  cache: SharedCache,
  store: CacheStore,
  key: string,
  prefix: string = "",
): Promise<void> {
  await until(async () => {
    await cache.set(key, "copy", { tags: ["t"] });
    await store.compareAndSet(prefix + key, await store.get(prefix + key), undefined, 1);
    return await cache.get(key) === "copy";
  });
}

/** Has `old` and `current`, two releases on one store, read and invalidate each other's entries. */
export async function checkTagsAndStaleValues(
  old: SharedCache,
  current: SharedCache,
): Promise<void> {
  for (const [writer, reader] of [[old, current], [current, old]] as const) {
    await writer.set("tagged", 1, { tags: ["a b", "é"] });
    await writer.set("stale", 2, { ttl: 0 });
    assert.deepEqual(await reader.getMany(["tagged", "stale"]), [1, undefined]);
    assert.equal(await reader.getOrLoad("stale", () => assert.fail()), 2);
    const load = await startLoad(writer, "loading", { tags: ["é"] });
    await reader.deleteTag("é");
    await load.finish("outdated");
    assert.deepEqual(await writer.getMany(["tagged", "loading"]), [undefined, undefined]);
  }
}
