import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { contract, startLoad, until } from "../tests/support/cache_stores.ts";
import { fc } from "../tests/support/property.ts";
import { memoryStore } from "./memory_store.ts";
import { SharedCache } from "./shared_cache.ts";

contract("gives back any JSON value under any key", async ({ cache, peer }) => {
  const key = fc.oneof(fc.string({ unit: "binary" }), fc.constant("__proto__"));
  const value = fc.oneof(fc.jsonValue(), fc.constantFrom(null, "", 0, false, "\ud800"));
  await fc.assert(
    fc.asyncProperty(key, value, async (key, value) => {
      await cache.set(key, value);
      assert.equal(JSON.stringify(await peer.getOrLoad(key, assert.fail)), JSON.stringify(value));
      assert.deepEqual([await peer.delete(key), await peer.delete(key)], [true, false]);
      assert.equal(await cache.get(key), undefined);
    }),
    { numRuns: 40 },
  );
});

contract("refuses what JSON would change", async ({ cache, store }) => {
  await cache.set("a", 1);
  await assert.rejects(cache.set("a", { at: new Date() }), {
    name: "TypeError",
    message:
      'Cannot set the cache entry "a": "value.at" must be a JSON value, got an instance of Date',
  });
  await assert.rejects(cache.set("a", undefined), TypeError);
  await assert.rejects(cache.getOrLoad("b", () => [NaN]), /^TypeError: .*"value\[0\]"/);
  assert.deepEqual([await cache.get("a"), await store.get("b")], [1, undefined]);
});

contract("applies prefixes and lifetimes", async ({ cache, store }) => {
  const brief = new SharedCache({ store, prefix: "p:", ttl: 1.5 });
  await brief.set("set", 1);
  await brief.getOrLoad("loaded", () => 1);
  for (const ttl of [30 * 86_400_000, 1e30, Infinity]) {
    await brief.set(`set ${ttl}`, 1, { ttl });
    await brief.getOrLoad(`loaded ${ttl}`, () => 1, { ttl });
  }
  await cache.set("p:zero", 1);
  await brief.set("zero", 2, { ttl: 0 });
  assert.equal(await brief.getOrLoad("zero", () => 3, { ttl: 0 }), 3);
  assert.equal(await brief.get("zero"), undefined);
  for (const key of ["set", "loaded"]) await until(async () => await brief.get(key) === undefined);
  for (const ttl of [30 * 86_400_000, 1e30, Infinity]) {
    assert.deepEqual([await cache.get(`p:set ${ttl}`), await cache.get(`p:loaded ${ttl}`)], [1, 1]);
  }
});

contract("loads once for simultaneous misses, with a copy for each", async ({ cache, peer }) => {
  let loads = 0;
  const load = () => cache.getOrLoad("a", (key) => ({ key, load: ++loads }));
  const values = await Promise.all(Array.from({ length: 50 }, load));
  assert.equal(new Set(values).size, 50);
  for (const value of [...values, await load(), await peer.get("a")]) {
    assert.deepEqual(value, { key: "a", load: 1 });
  }
});

contract("keeps neither a failure nor undefined", async ({ cache, store }) => {
  const error = new Error("down");
  const calls = [() => Promise.reject(error), () => 1].map((load) => cache.getOrLoad("a", load));
  await Promise.all(calls.map((call) => assert.rejects(call, (thrown) => thrown === error)));
  assert.equal(await store.get("a"), undefined);
  assert.equal(await cache.getOrLoad("a", () => undefined), undefined);
  assert.equal(await store.get("a"), undefined);
});

contract("lets a set or delete from anywhere win over a load", async ({ cache, peer }) => {
  for (const [name, writer] of Object.entries({ cache, peer })) {
    const beaten = await startLoad(cache, `set by ${name}`);
    assert.equal(await writer.get(`set by ${name}`), undefined);
    await writer.set(`set by ${name}`, "new");
    assert.equal(await beaten.finish("old"), "old");
    assert.equal(await cache.get(`set by ${name}`), "new");

    const outdated = await startLoad(cache, name);
    assert.equal(await writer.delete(name), false);
    const fresh = await startLoad(writer, name);
    assert.equal(await outdated.finish("old"), "old");
    assert.equal(await cache.get(name), undefined);
    await fresh.finish("new");
    assert.equal(await cache.get(name), "new");
  }
});

contract("lets a set or delete win when it follows getOrLoad at once", async ({ cache }) => {
  await Promise.all([cache.getOrLoad("a", () => "old"), cache.set("a", "new")]);
  await Promise.all([cache.getOrLoad("b", () => "old"), cache.delete("b")]);
  assert.deepEqual([await cache.get("a"), await cache.get("b")], ["new", undefined]);
});

contract("stores the first of two processes' loads to finish", async ({ cache, peer }) => {
  const inTurn = [await startLoad(cache, "a"), await startLoad(peer, "a")];
  const atOnce = await Promise.all([startLoad(cache, "b"), startLoad(peer, "b")]);
  for (const [slow, quick] of [inTurn, atOnce]) {
    assert.deepEqual([await quick.finish("quick"), await slow.finish("slow")], ["quick", "slow"]);
  }
  assert.deepEqual([await cache.get("a"), await cache.get("b")], ["quick", "quick"]);
});

contract("aborts at every stage, and can load again", async ({ cache }) => {
  const reason = new Error("enough");
  const calls = [
    (signal) => cache.get("a", { signal }),
    (signal) => cache.set("a", 1, { signal }),
    (signal) => cache.delete("a", { signal }),
    (signal) => cache.getOrLoad("b", () => 1, { signal }),
  ];
  for (const call of calls) {
    await assert.rejects(call(AbortSignal.abort(reason)), (error) => error === reason);
    const controller = new AbortController();
    const result = call(controller.signal);
    controller.abort(reason);
    await assert.rejects(result, (error) => error === reason);
    const { signal } = new AbortController();
    await call(signal);
    assert.equal(getEventListeners(signal, "abort").length, 0);
  }
  const controller = new AbortController();
  const load = await startLoad(cache, "c", { signal: controller.signal });
  controller.abort(reason);
  await assert.rejects(load.finish("partial"), (error) => error === reason);
  assert.equal(load.signal.reason, reason);
  assert.deepEqual([await cache.getOrLoad("c", () => 2), await cache.get("c")], [2, 2]);
});

contract("closes after its writes, and leaves the store open", async ({ cache, peer, store }) => {
  const load = await startLoad(cache, "loading");
  const write = cache.set("a", 1);
  await cache[Symbol.asyncDispose]();
  assert.equal(await peer.get("a"), 1);
  await Promise.all([write, cache.close()]);
  await assert.rejects(cache.get("a"), /Cannot get the cache entry "a": the cache is closed/);
  assert.equal(await load.finish(2), 2);
  assert.equal(await new SharedCache({ store }).get("loading"), undefined);
});

contract("reports foreign or damaged data, and leaves it", async ({ cache, store }) => {
  const foreign = [
    "",
    "secret",
    "null",
    "7",
    '{"value":1}',
    '{"haversack":1}',
    '{"haversack":1,"va',
  ];
  for (const text of [...foreign, '{"haversack":2,"value":1}']) {
    await store.set("a", text, Infinity);
    const cause = foreign.includes(text) ? "its data is damaged" : "it is stored in format 2";
    const expected = new RegExp(`^ParseError: Cannot (get|load) the cache entry "a": ${cause}`);
    await assert.rejects(cache.get("a"), expected);
    await assert.rejects(cache.getOrLoad("a", assert.fail), expected);
    assert.equal(await store.get("a"), text);
    assert.equal(await cache.delete("a"), true);
  }
});

test("SharedCache has a store of its own by default", async () => {
  const [first, second] = [new SharedCache(), new SharedCache()];
  await first.set("a", 1);
  assert.deepEqual([await first.get("a"), await second.get("a")], [1, undefined]);
});

test("SharedCache stops waiting for a silent store when close is aborted", async () => {
  const answer = defer();
  const store = { ...memoryStore(), set: () => answer.promise };
  const cache = new SharedCache({ store, timeout: Infinity });
  const write = cache.set("a", 1);
  const controller = new AbortController();
  const closing = cache.close({ signal: controller.signal });
  controller.abort(new Error("enough"));
  await assert.rejects(closing, /enough/);
  await assert.rejects(cache.get("a"), /the cache is closed/);
  answer.resolve();
  await write;
});

test("SharedCache refuses bad arguments", async () => {
  const bad = [{ store: new Map() }, { store: null }, { prefix: 1 }, { ttl: -1 }, {
    timeout: "1s",
  }];
  for (const options of bad) {
    assert.throws(() => new SharedCache(options), new RegExp(`"${Object.keys(options)}" must be`));
  }
  assert.throws(() => new SharedCache(memoryStore()), /^TypeError: .*not a bare store/);
  const cache = new SharedCache();
  await assert.rejects(cache.get(7), /^TypeError: .*"key" must be a string, got 7/);
  await assert.rejects(cache.delete("\ud800"), /^RangeError: .*"key" must be well-formed/);
  await assert.rejects(cache.set("a", 1, 500), /^TypeError: .*"options"/);
  await assert.rejects(cache.set("a", 1, { ttl: NaN }), /^RangeError: .*"ttl"/);
  await assert.rejects(cache.getOrLoad("a"), /^TypeError: .*"loader"/);
});
