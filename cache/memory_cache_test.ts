import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { runScript } from "../tests/support/child.ts";
import { fakeClock, fakeDate } from "../tests/support/fake_clock.ts";
import { MemoryCache } from "./memory_cache.ts";

function recording(options) {
  const log = [];
  return { log, cache: new MemoryCache({ ...options, onEvict: (...e) => log.push(e.join(" ")) }) };
}

test("MemoryCache drops the least recently used, and has() is no use", () => {
  const { cache, log } = recording({ max: 2 });
  cache.set("a", 1).set("b", 2).get("a");
  assert.ok(cache.has("b"));
  cache.set("c", 3);
  assert.deepEqual([...cache], [["a", 1], ["c", 3]]);
  assert.deepEqual(log, ["b 2 capacity"]);
});

test("MemoryCache takes any key and any value", () => {
  const keys = ["__proto__", "constructor", "", 1, "1", NaN, undefined, null, {}, {}];
  const cache = new MemoryCache({ max: 2 ** 40 });
  for (const key of keys) cache.set(key, key);
  assert.deepEqual(cache.values(), keys);
  assert.ok(keys.every((key) => cache.has(key) && Object.is(cache.get(key), key)));
});

test("MemoryCache expires an entry while no timer can run", () => {
  const cache = new MemoryCache({ ttl: 2 }).set("a", 1).set("b", 2);
  cache.set("month", 3, { ttl: 30 * 86_400_000 }).set("ever", 4, { ttl: Infinity });
  for (const end = performance.now() + 3; performance.now() < end;);
  assert.equal(cache.get("a", { allowStale: true }), 1);
  assert.equal(cache.get("a"), undefined);
  assert.equal(cache.get("a", { allowStale: true }), undefined);
  assert.equal(cache.has("b"), false);
  assert.deepEqual(cache.keys(), ["month", "ever"]);
});

test("MemoryCache never reads the clock without a ttl", () => {
  using clock = fakeClock();
  const { cache } = recording({ max: 1 });
  cache.set("a", 1).set("b", 2).get("b");
  assert.equal(clock.reads, 0);
});

test("MemoryCache purges as it grows, unless purgeInterval is Infinity", () => {
  using clock = fakeClock();
  const purging = new MemoryCache({ ttl: 100 });
  const keeping = new MemoryCache({ ttl: 100, purgeInterval: Infinity });
  for (; clock.time < 5000; clock.time++) {
    for (const cache of [purging, keeping]) cache.set(clock.time, 0);
  }
  assert.ok(purging.size <= 1024);
  assert.equal(keeping.size, 5000);
  assert.deepEqual(purging.keys(), keeping.keys());
});

test("MemoryCache keeps 100,000 entries in order through growth and reuse", () => {
  const cache = new MemoryCache({ max: 100_000 });
  for (let key = 0; key < 150_000; key++) cache.set(key, -key, key % 2 ? { ttl: 1e9 } : undefined);
  assert.equal(cache.size, 100_000);
  assert.ok(cache.entries().every(([key, value], at) => key === 50_000 + at && value === -key));
});

test("MemoryCache purges on a timer, which onEvict may stop", async () => {
  const { promise, resolve } = defer();
  const keepAlive = setInterval(() => {}, 1000);
  const cache = new MemoryCache({
    purgeInterval: 1,
    onEvict: (...e) => resolve([e, cache.close()]),
  });
  cache.set("a", 1, { ttl: 5 });
  assert.deepEqual((await promise)[0], ["a", 1, "expired"]);
  cache.set("b", 2, { ttl: 0 });
  await new Promise((resolve) => setTimeout(resolve, 20));
  clearInterval(keepAlive);
  assert.equal(cache.size, 1);
});

test("MemoryCache's timer survives a throwing onEvict, and lets the process end", async () => {
  const { status, stdout } = await runScript(`
    import process from "node:process";
    import { MemoryCache } from "@/cache/mod.ts";
    const keepAlive = setInterval(() => {}, 1000);
    const cache = new MemoryCache({ ttl: 0, purgeInterval: 1, onEvict(key) { throw new Error(key); } });
    process.on("uncaughtException", ({ message }) => {
      console.log(message);
      if (message === "first") cache.set("second", 0);
      else clearInterval(keepAlive);
    });
    cache.set("first", 0);`);
  assert.deepEqual({ status, stdout }, { status: 0, stdout: "first\nsecond\n" });
});

test("deleteMatching() tests string keys alone, whatever the pattern's lastIndex", () => {
  const cache = new MemoryCache().set("u1", 0).set("u2", 0).set("p1", 0).set(Symbol("u"), 0);
  assert.equal(cache.deleteMatching(/^u/g), 2);
  assert.equal(cache.size, 2);
});

test("deleteMatching() survives a predicate that throws or changes the cache", () => {
  const cache = new MemoryCache().set("a", 1).set("b", 2);
  assert.throws(() => cache.deleteMatching((key) => key === "a" || assert.fail("no")), /no/);
  assert.equal(cache.size, 2);
  assert.equal(cache.deleteMatching((key) => key === "a" || !cache.set("c", cache.take("a"))), 0);
  assert.deepEqual(cache.entries(), [["b", 2], ["c", 1]]);
});

test("disposal reports every value, and then every error of onEvict", () => {
  const cache = new MemoryCache({ onEvict: (key) => assert.fail(key) }).set("a", 1).set("b", 2);
  assert.throws(
    () => cache[Symbol.dispose](),
    (error) => error.errors.map(({ message }) => message).join() === "a,b",
  );
  assert.equal(cache.size, 0);
});

test("getOrLoad() loads once for simultaneous misses, and keeps even undefined", async () => {
  const cache = new MemoryCache();
  const keys = [];
  const load = () => cache.getOrLoad("a", (key) => void keys.push(key));
  assert.deepEqual(await Promise.all([load(), load()]), [undefined, undefined]);
  await load();
  assert.deepEqual(keys, ["a"]);
});

test("getOrLoad() keeps no failure, and applies its ttl", async () => {
  const cache = new MemoryCache();
  await Promise.all([
    assert.rejects(cache.getOrLoad("a", () => Promise.reject(new Error("down"))), /down/),
    assert.rejects(cache.getOrLoad("a", () => 1), /down/),
  ]);
  await assert.rejects(cache.getOrLoad("a", () => assert.fail("at once")), /at once/);
  assert.equal(await cache.getOrLoad("a", () => 2, { ttl: 0 }), 2);
  assert.equal(await cache.getOrLoad("a", () => 3), 3);
});

test("getOrLoad() loses to every change made during the load", async () => {
  const cases = [
    [(cache) => cache.set("a", "new"), "new"],
    [(cache) => cache.swap("a", "new"), "new"],
    [(cache) => cache.delete("a"), undefined],
    [(cache) => cache.take("a"), undefined],
    [(cache) => cache.clear(), undefined],
    [(cache) => cache.close(), undefined],
    [(cache) => cache.deleteMatching(/a/), undefined],
    [(cache) => cache.deleteMatching((key) => key === "a"), undefined],
    [(cache) => cache.deleteMatching(/b/), "old"],
  ];
  for (const [change, expected] of cases) {
    const cache = new MemoryCache();
    const loader = () => {
      change(cache);
      return "old";
    };
    assert.equal(await cache.getOrLoad("a", loader), "old");
    assert.equal(cache.get("a"), expected, String(change));
  }
});

test("getOrLoad() after a delete starts a load that the older one cannot disturb", async () => {
  const cache = new MemoryCache();
  const [older, newer] = [defer(), defer()];
  const first = cache.getOrLoad("a", () => older.promise);
  cache.delete("a");
  const second = cache.getOrLoad("a", () => newer.promise);
  older.resolve("old");
  await first;
  const third = cache.getOrLoad("a", assert.fail);
  newer.resolve("new");
  assert.deepEqual([await second, await third, cache.get("a")], ["new", "new", "new"]);
});

test("getOrLoad() keeps what onEvict sets in place of an expired entry", async () => {
  const cache = new MemoryCache({ onEvict: (key) => cache.set(key, "fresh") });
  assert.equal(await cache.set("a", "old", { ttl: 0 }).getOrLoad("a", assert.fail), "fresh");
});

test("getOrLoad() aborts the load only when every caller has", async () => {
  const cache = new MemoryCache();
  const controllers = [new AbortController(), new AbortController()];
  const gate = defer();
  let loadSignal;
  const loader = (_key, signal) => {
    loadSignal = signal;
    return gate.promise;
  };
  const calls = controllers.map(({ signal }) => cache.getOrLoad("a", loader, { signal }));
  for (const [index, controller] of controllers.entries()) {
    assert.equal(loadSignal.aborted, false);
    controller.abort(new Error(`left ${index}`));
    await assert.rejects(calls[index], (error) => error === controller.signal.reason);
  }
  assert.equal(loadSignal.reason.message, "left 1");
  gate.resolve("late");
  const { signal } = new AbortController();
  assert.equal(await cache.getOrLoad("a", () => "next", { signal }), "next");
  assert.equal(getEventListeners(signal, "abort").length, 0);
  await assert.rejects(cache.getOrLoad("a", assert.fail, controllers[0]), /left 0/);
});

test("MemoryCache refuses bad arguments, and stays as it was", async () => {
  for (
    const options of [{ max: 0 }, { max: 1.5 }, { ttl: -1 }, { ttl: NaN }, { purgeInterval: 0 }]
  ) {
    assert.throws(
      () => new MemoryCache(options),
      new RegExp(`RangeError.*"${Object.keys(options)}"`),
    );
  }
  assert.throws(() => new MemoryCache(100), /TypeError.*"options"/);
  assert.throws(() => new MemoryCache({ onEvict: 1 }), /TypeError.*"onEvict"/);
  const cache = new MemoryCache().set("a", 1);
  assert.throws(() => cache.set("a", 2, 500), /TypeError.*"options" must be an object, got 500/);
  assert.throws(() => cache.swap("a", 2, { ttl: "1s" }), /TypeError.*"ttl"/);
  assert.throws(() => cache.get("a", true), /TypeError.*"options"/);
  assert.throws(() => cache.deleteMatching("a"), /TypeError.*"test"/);
  await assert.rejects(cache.getOrLoad("a", 2), /TypeError.*"loader"/);
  assert.deepEqual(cache.entries(), [["a", 1]]);
});

test("MemoryCache keeps the total size within maxSize", () => {
  const sizeOf = (value, key) => value.length + key.length;
  const { cache, log } = recording({ maxSize: 10, sizeOf });
  cache.set("a", "11").set("b", "22").set("c", "333").get("a");
  cache.set("d", "44444");
  assert.deepEqual([cache.keys(), cache.totalSize], [["a", "d"], 9]);
  cache.set("a", "far too large");
  assert.deepEqual([cache.keys(), cache.totalSize], [["d"], 6]);
  assert.equal(cache.swap("d", "far too large"), "44444");
  assert.deepEqual([cache.size, cache.totalSize, cache.stats.evictions], [0, 0, 2]);
  assert.deepEqual(log, ["b 22 capacity", "c 333 capacity", "a 11 replaced"]);
});

test("MemoryCache stays as it was when sizeOf fails", async () => {
  const cache = new MemoryCache({ maxSize: 10, sizeOf: (value) => value.size }).set("a", {
    size: 1,
  });
  for (const value of [{ size: -1 }, { size: NaN }, { size: "1" }, {}]) {
    assert.throws(() => cache.set("a", value), /"sizeOf\(value, key\)" must be a non-negative/);
    assert.throws(() => cache.swap("a", value), /"sizeOf\(value, key\)"/);
  }
  assert.deepEqual(await cache.getOrLoad("b", () => ({ size: 11 })), { size: 11 });
  assert.deepEqual(cache.entries(), [["a", { size: 1 }]]);
});

test("MemoryCache counts hits, misses and evictions, and peek() is no use", async () => {
  const cache = new MemoryCache({ max: 2 }).set("a", 1).set("b", 2);
  assert.deepEqual([cache.peek("a"), cache.peek("z"), cache.has("a")], [1, undefined, true]);
  const before = cache.stats;
  await cache.getOrLoad("c", () => 3);
  await cache.getOrLoad("c", assert.fail);
  assert.deepEqual([cache.get("a"), cache.get("b")], [undefined, 2]);
  cache.delete("b");
  assert.deepEqual(before, { hits: 0, misses: 0, evictions: 0 });
  assert.deepEqual(cache.stats, { hits: 2, misses: 2, evictions: 1 });
});

test("MemoryCache holds a key once, however misses and writes alternate", () => {
  const cache = new MemoryCache();
  cache.get("a");
  cache.set("a", 1).set("a", 2).get("b");
  cache.set(undefined, 3).set(undefined, 4).set("b", 5).set("b", 6);
  assert.deepEqual(cache.entries(), [["a", 2], [undefined, 4], ["b", 6]]);
});

test("MemoryCache refuses a clock that gives no number", () => {
  const cache = new MemoryCache({ ttl: 1000, now: () => new Date() });
  assert.throws(() => cache.set("a", 1), /^TypeError: .*"now\(\)" must be a finite number/);
  assert.equal(cache.size, 0);
});

test("MemoryCache names a bad option", () => {
  const bad = {
    maxSize: 0,
    sizeOf: 1,
    staleWhileRevalidate: -1,
    staleIfError: "1s",
    loadTimeout: 0,
    onError: true,
    now: 5,
  };
  for (const [name, value] of Object.entries(bad)) {
    assert.throws(() => new MemoryCache({ [name]: value }), new RegExp(`"${name}" must be`));
  }
  assert.throws(() => new MemoryCache({ maxSize: 5 }), /TypeError.*"sizeOf" must be a function/);
});

test("MemoryCache expires an entry on time when its clock is put back", () => {
  let time = 3_600_000;
  const cache = new MemoryCache({ ttl: 10, now: () => time }).set("a", 1);
  time = 0;
  assert.equal(cache.get("a"), 1);
  time = 10;
  assert.equal(cache.get("a"), undefined);
});

test("MemoryCache is not affected by a change of the system's date", () => {
  using date = fakeDate();
  const cache = new MemoryCache({ ttl: 3_600_000 }).set("a", 1);
  date.time = 7_200_000;
  assert.equal(cache.get("a"), 1);
});
