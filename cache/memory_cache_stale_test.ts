import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { defer } from "../async/defer.ts";
import { runScript } from "../tests/support/child.ts";
import { memoize } from "./memoize.ts";
import { MemoryCache } from "./memory_cache.ts";

const down = () => Promise.reject(new Error("down"));
const hang = () => new Promise(() => {});

/** A cache whose "a" is "old", and has just expired. */
function expired(options) {
  const clock = { time: 0 };
  const errors = [];
  const onError = (error, key) => errors.push(`${key}: ${error.message}`);
  const cache = new MemoryCache({ ttl: 10, now: () => clock.time, onError, ...options });
  cache.set("a", "old");
  clock.time = 10;
  return { cache, clock, errors };
}

test("getOrLoad() answers with the old value while it refreshes once", async () => {
  const { cache, clock } = expired({ staleWhileRevalidate: 5 });
  const gate = defer();
  assert.deepEqual([cache.get("a"), cache.has("a"), cache.purge()], [undefined, false, 0]);
  assert.equal(await cache.getOrLoad("a", () => gate.promise), "old");
  assert.equal(await cache.getOrLoad("a", assert.fail), "old");
  clock.time = 15;
  const late = cache.getOrLoad("a", assert.fail);
  gate.resolve("new");
  assert.deepEqual([await late, cache.get("a")], ["new", "new"]);
  clock.time = 30;
  assert.equal(cache.purge(), 1);
});

test("getOrLoad() reports a failed refresh once, and tries again", async () => {
  for (const staleIfError of [0, 5]) {
    const { cache, errors } = expired({ staleWhileRevalidate: 5, staleIfError });
    assert.equal(await cache.getOrLoad("a", down), "old");
    await settled();
    assert.equal(await cache.getOrLoad("a", () => "new"), "old");
    await settled();
    assert.deepEqual([cache.get("a"), errors], ["new", ["a: down"]]);
  }
});

test("getOrLoad() falls back on the old value until staleIfError has passed", async () => {
  const { cache, clock, errors } = expired({ staleIfError: 5 });
  assert.equal(await cache.getOrLoad("a", down), "old");
  assert.equal(await cache.getOrLoad("a", hang, { loadTimeout: 1 }), "old");
  await assert.rejects(cache.getOrLoad("a", () => (clock.time = 15, down())), /down/);
  assert.equal(errors.length, 2);
  assert.match(errors[1], /^a: .*did not finish within 1 ms/);
});

test("a removed value is neither served stale nor brought back by a refresh", async () => {
  const removals = [
    (cache) => cache.delete("a"),
    (cache) => cache.take("a"),
    (cache) => cache.clear(),
    (cache) => cache.deleteMatching(/a/),
  ];
  for (const remove of removals) {
    const refreshing = expired({ staleWhileRevalidate: 5 }).cache;
    const gate = defer();
    await refreshing.getOrLoad("a", () => gate.promise);
    remove(refreshing);
    gate.resolve("outdated");
    await settled();
    assert.equal(await refreshing.getOrLoad("a", () => "new"), "new");

    const failing = expired({ staleIfError: 5 }).cache;
    await assert.rejects(failing.getOrLoad("a", () => (remove(failing), down())), /down/);
  }
});

test("a refresh outlives its caller's signal, and ends with the cache", async () => {
  const { cache, errors } = expired({ staleWhileRevalidate: 5 });
  const caller = new AbortController();
  let signal;
  await cache.getOrLoad("a", (_key, given) => (signal = given, hang()), caller);
  caller.abort();
  assert.equal(signal.aborted, false);
  cache.close();
  await settled();
  assert.deepEqual([signal.aborted, errors], [true, []]);
});

test("a refresh keeps the process alive only for a caller who waits", async () => {
  const { status, stdout, stderr } = await runScript(`
    import { MemoryCache } from "@/cache/mod.ts";
    let time = 0;
    const cache = new MemoryCache({ ttl: 0, staleWhileRevalidate: 1, now: () => time });
    const hang = () => new Promise(() => {});
    await cache.set("a", 1).getOrLoad("a", hang, { loadTimeout: 1e9 });
    await cache.set("b", 1).getOrLoad("b", hang, { loadTimeout: 20 });
    time = 1;
    await cache.getOrLoad("b", hang).catch((error) => console.log(error.name));`);
  assert.deepEqual({ status, stdout }, { status: 0, stdout: "TimeoutError\n" }, stderr);
});

test("getOrLoad() gives up a loader at loadTimeout, and drops its late result", async () => {
  const cache = new MemoryCache({ loadTimeout: 1 });
  const gate = defer();
  let signal;
  const call = cache.getOrLoad("a", (_key, given) => (signal = given, gate.promise));
  await assert.rejects(call, (error) => error.name === "TimeoutError" && error === signal.reason);
  gate.resolve("late");
  await settled();
  assert.equal(await cache.getOrLoad("a", () => "next", { loadTimeout: 2 ** 32 }), "next");
});

test("getOrLoad() takes the ttl from the value", async () => {
  const { cache, clock } = expired();
  await cache.getOrLoad("b", () => 7, { ttl: (value) => value });
  assert.deepEqual([16, 17].map((time) => (clock.time = time, cache.get("b"))), [7, undefined]);
  await assert.rejects(cache.getOrLoad("b", () => 1, { ttl: () => {} }), /"ttl\(value\)" must be/);
  assert.equal(cache.has("b"), false);
});

test("loaders and onError run in the async context of whoever gave them", async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  const see = (name) => seen.push(`${name} in ${storage.getStore()}`);
  const options = { ttl: 0, staleWhileRevalidate: Infinity, onError: () => see("onError") };
  const cache = storage.run("owner", () => new MemoryCache(options).set("a", 0));
  const memoized = storage.run(
    "owner",
    () => memoize((fails) => fails ? (see("fn"), down()) : 0, { ...options, key: () => 0 }),
  );
  memoized(false);
  for (const id of [1, 2]) {
    await storage.run(id, () => cache.getOrLoad("a", () => (see("loader"), down())));
    await settled();
    storage.run(id, () => memoized(true));
    await settled();
  }
  const round = (id) => [`loader in ${id}`, "onError in owner", `fn in ${id}`, "onError in owner"];
  assert.deepEqual(seen, [...round(1), ...round(2)]);
});

test("onEvict runs in the async context of whoever gave it", () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  const onEvict = () => seen.push(storage.getStore());
  const cache = storage.run("owner", () => new MemoryCache({ max: 1, onEvict }));
  for (const id of [1, 2, 3]) storage.run(id, () => cache.set(id, id));
  assert.deepEqual(seen, ["owner", "owner"]);
});

/** A memoized function that gives what its argument gives, and whose "old" has just expired. */
function expiredResult(options, old) {
  const clock = { time: 0 };
  const errors = [];
  const onError = (error) => errors.push(error.message);
  const settings = { key: () => 0, ttl: 10, now: () => clock.time, onError, ...options };
  const call = memoize((give) => give(), settings);
  call(() => old);
  clock.time = 10;
  return { call, clock, errors };
}

test("memoize() answers with the old promise while it refreshes once", async () => {
  const { call, errors } = expiredResult({ staleWhileRevalidate: 5 }, Promise.resolve("old"));
  assert.equal(await call(down), "old");
  await settled();
  const gate = defer();
  assert.deepEqual([await call(() => gate.promise), await call(assert.fail)], ["old", "old"]);
  gate.resolve("new");
  await settled();
  assert.deepEqual([await call(assert.fail), errors], ["new", ["down"]]);
});

test("memoize() falls back on the old promise, but not after clear()", async () => {
  const { call, errors } = expiredResult({ staleIfError: 5 }, Promise.resolve("old"));
  assert.deepEqual(await Promise.all([call(down), call(assert.fail)]), ["old", "old"]);
  const failing = call(down);
  call.clear();
  await assert.rejects(failing, /down/);
  await assert.rejects(call(down), /down/);
  assert.deepEqual([await call(() => Promise.resolve("new")), errors], ["new", ["down"]]);
});

test("memoize() keeps a synchronous function synchronous past its ttl", async () => {
  const { call, clock, errors } = expiredResult(
    { staleWhileRevalidate: 2, staleIfError: 5 },
    "old",
  );
  const fail = () => assert.fail("broken");
  assert.deepEqual([call(fail), call(() => "new"), call(fail)], ["old", "old", "new"]);
  clock.time = 24;
  assert.equal(call(fail), "new");
  clock.time = 25;
  assert.throws(() => call(fail), /broken/);
  await settled();
  assert.deepEqual(errors, ["broken", "broken"]);
  assert.throws(() => memoize(fail, { staleIfError: -1 }), /RangeError.*"staleIfError"/);
});
