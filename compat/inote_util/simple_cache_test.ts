import assert from "node:assert/strict";
import { test } from "node:test";
import { waitUntil } from "../../async/wait_until.ts";
import { fakeClock } from "../../tests/support/fake_clock.ts";
import { SimpleCache } from "./simple_cache.ts";
import { oldSubclass } from "./testdata/support.ts";

const STALE = { ignore_ttl: true };

test("SimpleCache keeps entries for five minutes, or as long as it is told", () => {
  using clock = fakeClock();
  for (const [options, ttl] of [[null, 300_000], [{ default_ttl: 50 }, 50], [{ ttl: 70 }, 70]]) {
    const cache = new SimpleCache(options);
    cache.put("a", 1);
    cache.set("b", 2, { ttl: ttl + 10 });
    cache.set_default_ttl(1);
    cache.put("c", 3);
    clock.time += ttl - 1;
    assert.deepEqual(cache.keys(), ["a", "b"]);
    clock.time += 2;
    assert.deepEqual(cache.pairs(), [["b", 2]]);
    assert.deepEqual(cache.values(STALE), [1, 2, 3]);
  }
});

test("SimpleCache shows an expired entry to ignore_ttl until a plain read or a purge", () => {
  const cache = new SimpleCache({ default_ttl: -1 });
  for (let i = 0; i < 3000; i++) cache.put(i, i);
  assert.deepEqual([cache.get(0, STALE), cache.contains(0, STALE)], [0, true]);
  assert.deepEqual([cache.get(0), cache.get(0, STALE)], [undefined, undefined]);
  assert.deepEqual([cache.contains_key(1), cache.contains_key(1, STALE)], [false, false]);
  assert.equal(cache.keys(STALE).length, 2998);
  cache.purge_expired_entries();
  assert.deepEqual(cache.keys(STALE), []);
});

test("SimpleCache gives a default only for a key without an entry", () => {
  const { get, put, get_put, get_set, get_clear, set_default_value } = new SimpleCache({
    default_value: "usual",
  });
  assert.deepEqual([get("a"), get("a", { default: 0 }), get("a", { default: null })], [
    "usual",
    0,
    null,
  ]);
  put("a", null);
  assert.equal(get("a"), null);
  assert.deepEqual([get_put("b", 1), get_set("b", 2, { ttl: 0 })], ["usual", 1]);
  assert.equal(get_clear("b", STALE), 2);
  set_default_value("other");
  assert.equal(get_clear("b", STALE), "other");
});

test("SimpleCache takes any key as text, lists by arrival, and clears", () => {
  const cache = new SimpleCache();
  assert.equal(cache.contains("constructor"), false);
  for (const key of ["__proto__", 7, "user:1", "user:2", "team:1"]) cache.put(key, key);
  cache.put("__proto__", "again");
  assert.equal(cache.get("7"), 7);
  assert.deepEqual(cache.values(), ["again", 7, "user:1", "user:2", "team:1"]);
  cache.clear(7);
  cache.clear_matching(/^user/g);
  cache.clear_matching("^team");
  assert.deepEqual(cache.keys(), ["__proto__"]);
  cache.clear_all();
  assert.deepEqual(cache.keys(), []);
});

test("SimpleCache purges on the timer in purge_worker", async () => {
  assert.equal(new SimpleCache().purge_worker, null);
  const cache = new SimpleCache({ purge_interval: 1e6, default_ttl: 0 });
  const first = cache.purge_worker;
  assert.equal(first.hasRef(), false);
  cache.put("a", 1);
  cache.set_purge_interval(1);
  assert.notEqual(cache.purge_worker, first);
  await waitUntil(() => cache.keys(STALE).length === 0, { interval: 2, timeout: 30_000 });
  cache.clear_purge_interval();
  assert.equal(cache.purge_worker, null);
});

test("SimpleCache calls a subclass's overrides from its other methods", () => {
  const cache = new (oldSubclass(SimpleCache, {
    put(key, value) {
      SimpleCache.prototype.put.call(this, key, value * 2);
    },
  }))();
  cache.get_set("a", 2);
  assert.equal(cache.get("a"), 4);
});
