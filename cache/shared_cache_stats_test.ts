import assert from "node:assert/strict";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { contract, startLoad, until } from "../tests/support/cache_stores.ts";
import { memoryStore } from "./memory_store.ts";
import { SharedCache } from "./shared_cache.ts";

const HOUR = 3_600_000;
const NONE = { hits: 0, localHits: 0, misses: 0, loads: 0, errors: 0 };
const down = () => Promise.reject(new Error("down"));

contract("counts each read once, and each call of a loader", async ({ cache, peer }) => {
  const before = cache.stats;
  await cache.get("a");
  await Promise.all([1, 2, 3].map(() => cache.getOrLoad("a", () => null)));
  assert.deepEqual(cache.stats, { ...NONE, misses: 4, loads: 1 });
  await Promise.all([1, 2, 3].map(() => cache.getOrLoad("a", assert.fail)));
  await cache.getMany(["a", "b", "a"]);
  await cache.delete("a");
  assert.deepEqual(cache.stats, { ...NONE, hits: 5, misses: 5, loads: 1 });
  assert.deepEqual([before, peer.stats], [NONE, NONE]);
});

test("SharedCache counts local hits among its hits", async () => {
  const store = memoryStore();
  await new SharedCache({ store }).set("a", 1);
  const cache = new SharedCache({ store, local: { ttl: HOUR } });
  await cache.get("a");
  await Promise.all([cache.get("a"), cache.getMany(["a"]), cache.getOrLoad("a", assert.fail)]);
  assert.deepEqual(cache.stats, { ...NONE, hits: 4, localHits: 3 });
});

test("SharedCache counts a stale value as a hit, and its refresh as a load", async () => {
  const failed = defer();
  const cache = new SharedCache({ ttl: 0, staleWhileRevalidate: HOUR, onError: failed.resolve });
  await cache.set("a", 1);
  assert.equal(await cache.getOrLoad("a", down), 1);
  await failed.promise;
  assert.deepEqual(cache.stats, { ...NONE, hits: 1, loads: 1, errors: 1 });
});

test("SharedCache counts each failure once, and no abort", async () => {
  const store = memoryStore();
  const cache = new SharedCache({ store });
  await Promise.allSettled([cache.getOrLoad("a", down), cache.getOrLoad("a", down)]);
  assert.deepEqual(cache.stats, { ...NONE, misses: 2, loads: 1, errors: 1 });
  await store.set("damaged", "text", Infinity);
  await assert.rejects(cache.get("damaged"));
  const controller = new AbortController();
  const load = await startLoad(cache, "b", { signal: controller.signal });
  controller.abort();
  await assert.rejects(load.result);
  await cache.close();
  assert.equal(cache.stats.errors, 2);

  const broken = new SharedCache({ store: { ...store, get: down, set: down }, failOpen: true });
  await broken.get("a");
  await assert.rejects(broken.set("a", 1));
  assert.deepEqual(broken.stats, { ...NONE, misses: 1, errors: 2 });

  const watch = (_prefix, watcher) => (watcher.onLost(new Error("lost")), () => {});
  const deaf = new SharedCache({ store: { ...store, watch }, local: {} });
  await deaf.set("a", 1);
  await until(() => deaf.stats.errors === 1);
});
