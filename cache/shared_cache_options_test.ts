import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { defer } from "../async/defer.ts";
import {
  contract,
  gatedLoader,
  keepOnlyLocally,
  minimalStore,
  startLoad,
  until,
} from "../tests/support/cache_stores.ts";
import { fakeClock } from "../tests/support/fake_clock.ts";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { memoryStore } from "./memory_store.ts";
import { SharedCache } from "./shared_cache.ts";

const HOUR = 3_600_000;
const down = () => Promise.reject(new Error("down"));
const hang = () => new Promise(() => {});
const tags = ["t"];

/** Each way to outdate a key that has the tag "t", with what the key gives afterwards. */
function changesOn(store) {
  return [
    [(cache, key) => cache.set(key, "set"), "set"],
    [(cache, key) => cache.delete(key), undefined],
    [(cache) => cache.deleteTag("t"), undefined],
    ...store.clear ? [[(cache) => cache.clear(), undefined]] : [],
  ];
}

contract("removes entries by tag", async ({ cache, peer, pair }) => {
  const odd = ["", "a=b,c", '"\\', "__proto__", "é\0"];
  for (const tag of odd) await cache.set(`of ${tag}`, tag, { tags: [tag, "all", tag] });
  await cache.getOrLoad("loaded", () => 1, { tags: ["all"], ttl: HOUR });
  await cache.set("untagged", 1, { tags: ["all"] });
  await cache.set("untagged", 2);
  const [apart] = pair({ prefix: "apart:" });
  await apart.set("a", 3, { tags: ["all"] });
  const keys = odd.map((tag) => `of ${tag}`);
  for (const [index, tag] of odd.slice(0, -1).entries()) {
    await peer.deleteTag(tag);
    assert.deepEqual(await cache.getMany(keys), odd.map((tag, at) => at > index ? tag : undefined));
  }
  await peer.deleteTag("all");
  await peer.set("later", 4, { tags: ["all"] });
  const rest = [keys.at(-1), "loaded", "untagged", "later"];
  assert.deepEqual(await cache.getMany(rest), [undefined, undefined, 2, 4]);
  assert.deepEqual([await cache.delete("loaded"), await cache.delete("later")], [false, true]);
  assert.deepEqual([await cache.getOrLoad(keys[0], () => 5), await apart.get("a")], [5, 3]);
});

contract("reads many keys in their order", async ({ cache, peer }) => {
  const keys = Array.from({ length: 1200 }, (_, index) => `${index}`);
  await Promise.all([cache.set("1", null), cache.set("1100", [1], { tags })]);
  const load = await startLoad(cache, "2");
  const values = await peer.getMany([...keys, "1100"]);
  assert.deepEqual(values, [...keys.map((key) => ({ 1: null, 1100: [1] })[key]), [1]]);
  assert.notEqual(values[1100], values[1200]);
  assert.deepEqual(await peer.getMany([]), []);
  await load.finish(1);
});

contract("clears its prefix alone, or says that it cannot", async ({ cache, pair, store }) => {
  const prefix = 'a*[b]?\\"%_';
  const [own] = pair({ prefix });
  if (!store.clear) return await assert.rejects(own.clear(), /the store does not support "clear"/);
  const keys = ["", "\u{10FFFF}", ...Array.from({ length: 1100 }, (_, index) => `${index}`)];
  const others = ['axb?"%_', prefix.slice(0, -1), `${prefix.slice(0, -1)}\``, "z"];
  await Promise.all([...keys.map((key) => own.set(key, 1)), ...others.map((k) => cache.set(k, 2))]);
  await own.clear();
  assert.deepEqual(await own.getMany(keys), keys.map(() => undefined));
  assert.deepEqual(await cache.getMany(others), [2, 2, 2, 2]);
  await cache.clear();
  assert.equal(await cache.get("z"), undefined);
});

contract("lets no load bring back what any process changed", async ({ pair, store }) => {
  let count = 0;
  for (const options of [{}, { singleLoad: true, local: { ttl: HOUR } }]) {
    const [cache, peer] = pair(options);
    for (const writer of [cache, peer]) {
      for (const [change, expected] of changesOn(store)) {
        const [key, other] = [`${count++}`, `${count++}`];
        const outdated = await startLoad(cache, key, { tags });
        await change(writer, key);
        assert.equal(await outdated.finish("old"), "old");
        assert.deepEqual([await cache.get(key), await peer.get(key)], [expected, expected]);
        if (expected) continue;

        // A later caller neither joins the outdated load, nor waits for it, nor loses to it.
        const older = await startLoad(cache, other, { tags });
        await change(writer, other);
        const newer = await startLoad(cache, other, { tags });
        await older.finish("old");
        assert.equal(await newer.finish("new"), "new");
        assert.equal(await peer.get(other), "new");
      }
    }
  }
});

contract("lets no refresh or fallback bring it back either", async ({ pair, store }) => {
  const [refreshing, peer] = pair({ staleWhileRevalidate: HOUR });
  const [falling] = pair({ staleIfError: HOUR });
  for (const [index, [change, expected]] of changesOn(store).entries()) {
    const key = `${index}`;
    const gate = gatedLoader();
    await peer.set(key, "old", { ttl: 0, tags });
    assert.equal(await refreshing.getOrLoad(key, gate.loader, { tags }), "old");
    await gate.started;
    await change(peer, key);
    gate.resolve("outdated");
    await settled();
    assert.equal(await refreshing.getOrLoad(key, () => "new"), expected ?? "new");

    await peer.set(key, "old", { ttl: 0, tags });
    const call = falling.getOrLoad(key, () => change(peer, key).then(down), { tags });
    assert.equal(await call.catch(({ message }) => message), expected ?? "down");
  }
});

contract("lets no load that names no tag replace a value whose tag was deleted", async (stores) => {
  const [cache, peer] = stores.pair({ staleIfError: HOUR });
  await cache.set("a", "old", { ttl: 0, tags });
  const load = await startLoad(cache, "a");
  await peer.deleteTag("t");
  await load.finish("outdated");
  assert.equal(await peer.get("a"), undefined);

  await cache.set("a", "old", { ttl: 0, tags });
  await cache.getOrLoad("a", () => "untagged");
  await peer.deleteTag("t");
  assert.equal(await peer.get("a"), "untagged");
});

contract("keeps writes with tags in the order of their calls", async ({ cache, peer, store }) => {
  for (const [change, expected] of changesOn(store)) {
    await peer.deleteTag("t");
    const calls = [cache.set("a", "old", { tags }), cache.get("a"), change(cache, "a")];
    await Promise.all(calls);
    assert.equal(await peer.get("a"), expected);
  }
  const [, read] = await Promise.all([cache.set("b", 1, { tags: ["b"] }), cache.get("b")]);
  await Promise.all([cache.set("c", 2, { tags: ["c"] }), cache.deleteTag("b"), cache.close()]);
  assert.deepEqual([read, await peer.getMany(["b", "c"])], [1, [undefined, 2]]);
});

contract("serves an old value while it refreshes once", async ({ pair }) => {
  const errors = [];
  const onError = (error, key) => errors.push(`${key}: ${error.message}`);
  const [cache, peer] = pair({ staleWhileRevalidate: HOUR, singleLoad: true, onError });
  await cache.set("a", "old", { ttl: 0 });
  assert.equal(await cache.get("a"), undefined);
  assert.equal(await cache.getOrLoad("a", down), "old");
  await until(() => errors.length > 0);
  const gate = gatedLoader();
  assert.equal(await cache.getOrLoad("a", gate.loader), "old");
  await gate.started;
  for (const each of [cache, peer]) assert.equal(await each.getOrLoad("a", down), "old");
  gate.resolve("new");
  await until(async () => await peer.get("a") === "new");
  assert.deepEqual(errors, ["a: down"]);
});

contract("falls back on an old value for as long as it may", async ({ cache, pair }) => {
  const errors = [];
  const [lenient] = pair({ staleIfError: HOUR, onError: ({ name }) => errors.push(name) });
  const [brief] = pair({ staleIfError: 1 });
  await lenient.set("a", "old", { ttl: 0 });
  assert.equal(await lenient.getOrLoad("a", down), "old");
  await assert.rejects(cache.getOrLoad("a", down), /down/);
  await until(() => brief.getOrLoad("a", down).then(() => false, () => true));
  assert.equal(await lenient.getOrLoad("a", hang, { loadTimeout: 1 }), "old");
  assert.deepEqual(errors, ["Error", "TimeoutError"]);
  assert.equal(await lenient.getOrLoad("a", () => undefined), undefined);
  await assert.rejects(lenient.getOrLoad("a", down), /down/);
});

contract("takes the ttl from the value", async ({ cache, store }) => {
  for (const ttl of [0, 1, HOUR]) await cache.getOrLoad(`${ttl}`, Number, { ttl: (ms) => ms });
  await assert.rejects(cache.getOrLoad("bad", () => -1, { ttl: (ms) => ms }), /"ttl\(value\)"/);
  assert.deepEqual([await store.get("0"), await store.get("bad")], [undefined, undefined]);
  await until(async () => await cache.get("1") === undefined);
  assert.equal(await cache.get(`${HOUR}`), HOUR);
});

contract("makes one load under singleLoad, and hands over a lost one", async (stores) => {
  const [cache, peer] = stores.pair({ singleLoad: true, loadTimeout: HOUR });
  let loads = 0;
  const calls = [cache, peer].map((each) => each.getOrLoad("a", () => ++loads));
  assert.deepEqual(await Promise.all(calls), [1, 1]);

  const failing = await startLoad(cache, "failed");
  const waiting = peer.getOrLoad("failed", () => "next");
  await assert.rejects(failing.finish(down()), /down/);
  assert.equal(await waiting, "next");

  const controller = new AbortController();
  const aborted = await startLoad(cache, "aborted", { signal: controller.signal });
  await assert.rejects(peer.getOrLoad("aborted", down, { signal: AbortSignal.timeout(1) }), {
    name: "TimeoutError",
  });
  controller.abort();
  await assert.rejects(aborted.result);
  assert.equal(await peer.getOrLoad("aborted", () => "next"), "next");

  // A cache without `singleLoad` leaves its lease for ten minutes.
  const hung = await startLoad(stores.cache, "hung");
  assert.equal(await peer.getOrLoad("hung", () => "next", { loadTimeout: 20 }), "next");
  await hung.finish("late");
  assert.notEqual(await cache.get("hung"), "late");
});

contract("holds up no other process once it is closed", async ({ pair }) => {
  const [cache, peer] = pair({ singleLoad: true, loadTimeout: HOUR, staleWhileRevalidate: HOUR });
  const refresh = gatedLoader();
  await cache.set("refreshed", "old", { ttl: 0 });
  await cache.getOrLoad("refreshed", refresh.loader);
  await refresh.started;
  const load = await startLoad(cache, "loaded");
  await cache.close();
  assert.equal(await peer.getOrLoad("loaded", () => "next"), "next");
  assert.equal(await peer.getOrLoad("refreshed", () => "next"), "old");
  await until(async () => await peer.get("refreshed") === "next");
  assert.deepEqual([await load.finish("late"), await peer.get("loaded")], ["late", "next"]);
});

contract("answers from a local copy, and gives each reader its own", async ({ pair, store }) => {
  const [cache, peer] = pair({ local: { max: 3, ttl: HOUR } });
  await peer.set("read", ["read"]);
  await keepOnlyLocally(cache, store, "first");
  await cache.set("set", ["set"]);
  await cache.getOrLoad("loaded", () => ["loaded"], { tags });
  (await cache.get("read")).push("changed");
  // A swap is not announced, so only a copy can still give the value.
  const keys = ["set", "loaded", "read"];
  for (const key of keys) await store.compareAndSet(key, await store.get(key), undefined, 1);
  assert.deepEqual(await cache.getMany(keys), keys.map((key) => [key]));
  assert.deepEqual(await cache.getOrLoad("read", assert.fail), ["read"]);
  await cache.deleteTag("t");
  await cache.delete("read");
  assert.deepEqual(await cache.getMany(keys), [["set"], undefined, undefined]);
  for (const key of "abc") await cache.set(key, 1);
  assert.equal(await cache.get("set"), undefined);
});

contract("treats a damaged entry as a miss under failOpen", async ({ pair, store }) => {
  const errors = [];
  const [cache] = pair({ failOpen: true, onError: ({ name }, key) => errors.push([name, key]) });
  await store.set("a", '{"haversack":1,"va', Infinity);
  await cache.set("b", 2);
  assert.equal(await cache.get("a"), undefined);
  assert.deepEqual(await cache.getMany(["a", "b"]), [undefined, 2]);
  assert.deepEqual([await cache.getOrLoad("a", () => 1), await cache.get("a")], [1, 1]);
  assert.deepEqual(errors, Array(3).fill(["ParseError", "a"]));
});

test("under singleLoad a call waits for no more than two loads that come to nothing", async () => {
  let leases = 0;
  // As if a busy process, whose loader fails, had taken a new lease before each look.
  const get = () => Promise.resolve(`{"haversack":1,"loading":"${++leases}"}`);
  const store = { ...minimalStore(), get };
  const cache = new SharedCache({ store, singleLoad: true, loadTimeout: HOUR });
  assert.deepEqual([await cache.getOrLoad("a", () => "own"), leases], ["own", 3]);
});

test("a write that stalls fails those in line behind it, and no later one", async () => {
  using clock = fakeClock();
  const real = minimalStore();
  const failAfter = (ms) => () => (clock.time += ms, down());
  const outcomesOf = async (stall, options) => {
    const answers = [stall];
    const store = { ...real, get: (key) => (answers.pop() ?? real.get)(key) };
    const cache = new SharedCache({ store, timeout: 5 });
    const calls = [cache.set("a", 1, { tags, ...options }), cache.delete("a"), cache.set("a", 2)];
    const outcomes = await Promise.allSettled(calls);
    await cache.set("a", 3, { tags });
    return outcomes.slice(1).map(({ reason }) => reason && `${reason}`);
  };
  const why = "the store did not answer an earlier write within 5 ms";
  assert.deepEqual(await outcomesOf(hang), [
    `TimeoutError: Cannot delete the cache entry "a": ${why}`,
    `TimeoutError: Cannot set the cache entry "a": ${why}`,
  ]);
  for (const reason of await outcomesOf(failAfter(1000))) assert.match(reason, /turn: .*down$/);
  assert.deepEqual(await outcomesOf(failAfter(1)), [undefined, undefined]);
  const controller = new AbortController();
  const abort = () => hang(controller.abort(clock.time += 1000));
  assert.deepEqual(await outcomesOf(abort, { signal: controller.signal }), [undefined, undefined]);
});

test("a local copy outlives neither local.ttl nor its entry", async () => {
  using clock = fakeClock();
  const [silent, store] = [minimalStore(), memoryStore()];
  const cache = new SharedCache({ store: silent, local: { ttl: 100 } });
  await cache.set("a", "old");
  await new SharedCache({ store: silent }).set("a", "new");
  clock.time = 99;
  assert.equal(await cache.get("a"), "old");
  clock.time = 100;
  assert.equal(await cache.get("a"), "new");

  const reader = new SharedCache({ store, local: { ttl: HOUR } });
  await new SharedCache({ store }).set("a", 1, { ttl: 10 });
  assert.equal(await reader.get("a"), 1);
  clock.time = 110;
  assert.equal(await reader.get("a"), undefined);
});

test("a tag lives as long as its longest entry", async () => {
  using clock = fakeClock();
  const cache = new SharedCache();
  await cache.set("brief", 1, { tags, ttl: 1 });
  await cache.getOrLoad("long", () => 2, { tags, ttl: () => 5 * HOUR });
  await cache.set("brief", 1, { tags, ttl: 1 });
  clock.time = 5 * HOUR - 1;
  assert.equal(await cache.get("long"), 2);
});

for (const write of ["set", "delete", "deleteTag", "clear"]) {
  test(`getOrLoad() does not join a read that was sent before another's ${write}`, async () => {
    const real = memoryStore();
    const reply = defer();
    const get = (key) => real.get(key).then((text) => reply.promise.then(() => text));
    const cache = new SharedCache({ store: { ...real, get } });
    const peer = new SharedCache({ store: real });
    await peer.set("a", "old", write === "deleteTag" ? { tags } : {});
    const first = cache.getOrLoad("a", () => "new");
    const args = { set: ["a", "new"], delete: ["a"], deleteTag: tags, clear: [] }[write];
    await peer[write](...args);
    const second = cache.getOrLoad("a", () => "new");
    reply.resolve();
    assert.equal(await second, "new");
    await first;
  });
}

test("getOrLoad() does not join a read of damaged data that has been replaced", async () => {
  const store = memoryStore();
  const cache = new SharedCache({ store });
  await store.set("a", "damaged", Infinity);
  const first = cache.getOrLoad("a", assert.fail);
  store.set("a", '{"haversack":1,"value":1}', Infinity);
  const second = cache.getOrLoad("a", assert.fail);
  await assert.rejects(first, { name: "ParseError" });
  assert.equal(await second, 1);
});

contract("shares a load with a ttl of 0 until the key is deleted", async ({ pair }) => {
  const [cache, peer] = pair({ ttl: 0, singleLoad: true });
  const load = await startLoad(cache, "a");
  const joined = cache.getOrLoad("a", assert.fail);
  await cache.get("a");
  await peer.delete("a");
  assert.equal(await cache.getOrLoad("a", () => "new"), "new");
  assert.deepEqual([await load.finish("old"), await joined], ["old", "old"]);
});

contract("adds no tags to an entry on a hit", async ({ cache }) => {
  await cache.set("a", 1);
  await cache.getOrLoad("a", assert.fail, { tags });
  await cache.deleteTag("t");
  assert.equal(await cache.get("a"), 1);
});

contract("runs lifetimes on the clock that it is given", async ({ pair }) => {
  for (const local of [undefined, { ttl: 2 * HOUR }]) {
    let time = 0;
    const [cache] = pair({ ttl: HOUR, local, now: () => time });
    await cache.set("a", "old", { tags });
    time = HOUR - 1;
    assert.equal(await cache.get("a"), "old");
    time = HOUR;
    assert.equal(await cache.get("a"), undefined);
    assert.equal(await cache.getOrLoad("a", () => "new"), "new");
    assert.equal(await cache.get("a"), "new");
  }
});

test("SharedCache gives its clock to its default store and its stale options", async () => {
  let time = 0;
  const cache = new SharedCache({ ttl: HOUR, staleIfError: HOUR, now: () => time });
  await cache.set("a", 1);
  time = 2 * HOUR - 1;
  assert.equal(await cache.getOrLoad("a", down), 1);
  time = 2 * HOUR;
  await assert.rejects(cache.getOrLoad("a", down), /down/);
  assert.throws(() => new SharedCache({ now: 0 }), /"now" must be a function/);
});

test("under failOpen only the first read waits for a silent store", async () => {
  const real = memoryStore();
  let outage = defer();
  const store = { ...real, get: (key) => outage?.promise ?? real.get(key), set: hang };
  const errors = [];
  const onError = ({ name }) => errors.push(name);
  const cache = new SharedCache({ store, timeout: 20, failOpen: true, onError });
  assert.equal(await cache.get("a"), undefined);
  const reads = Promise.all([cache.get("a"), cache.getOrLoad("a", () => 1), cache.getMany(["a"])]);
  assert.deepEqual(await Promise.race([reads, settled()]), [undefined, 1, [undefined]]);
  await assert.rejects(cache.getOrLoad("a", down), /down/);
  await assert.rejects(cache.set("a", 1), { name: "TimeoutError" });
  assert.deepEqual(errors, ["TimeoutError"]);
  outage = outage.resolve();
  await until(async () => await cache.getOrLoad("a", () => 2) && await cache.get("a") === 2);
});

test("loaders and onError run in the async context of whoever gave them", async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  const see = (name) => seen.push(`${name} in ${storage.getStore()}`);
  const options = { local: {}, staleWhileRevalidate: HOUR, onError: () => see("onError") };
  const cache = storage.run("owner", () => new SharedCache(options));
  const load = (id, loader) => storage.run(id, () => cache.getOrLoad(id, loader, { ttl: 0, tags }));
  await Promise.all(["1", "2"].map((id) => load(id, (key) => see(key))));
  await load("2", () => (see("refresh"), down()));
  await until(() => seen.length === 4);
  assert.deepEqual(seen.sort(), ["1 in 1", "2 in 2", "onError in owner", "refresh in 2"]);
});

test("requests that wait for a subscription reach the store in their callers' contexts", async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  const store = {
    ...minimalStore(),
    get: () => Promise.resolve(void seen.push(storage.getStore())),
    watch: (_prefix, { onReady }) => (queueMicrotask(onReady), () => {}),
  };
  const cache = new SharedCache({ store, local: {} });
  await Promise.all([1, 2, 3].map((id) => storage.run(id, () => cache.get("a"))));
  assert.deepEqual(seen, [1, 2, 3]);
});

test("SharedCache names a bad option", async () => {
  const bad = {
    "local": { local: true },
    "local.max": { local: { max: 0 } },
    "local.ttl": { local: { ttl: -1 } },
    "singleLoad": { singleLoad: "yes" },
    "failOpen": { failOpen: 1 },
    "loadTimeout": { loadTimeout: NaN },
    "staleWhileRevalidate": { staleWhileRevalidate: -1 },
    "staleIfError": { staleIfError: null },
    "onError": { onError: "log" },
  };
  for (const [name, options] of Object.entries(bad)) {
    assert.throws(() => new SharedCache(options), new RegExp(`"${name}" must be`));
  }
  const cache = new SharedCache({ failOpen: true });
  await assert.rejects(cache.set("a", 1, { tags: "t" }), /^TypeError: .*"tags" must be an array/);
  await assert.rejects(cache.getOrLoad("a", down, { tags: [1] }), /^TypeError: .*"tags\[0\]"/);
  await assert.rejects(cache.deleteTag("\ud800"), /^RangeError: .*"tag" must be well-formed/);
  await assert.rejects(cache.getMany("ab"), /^TypeError: .*"keys" must be an array/);
  await assert.rejects(cache.getMany(["a", 1]), /^TypeError: .*"keys\[1\]" must be a string/);
  const signal = AbortSignal.abort(new Error("enough"));
  await assert.rejects(cache.getMany([], { signal }), /enough/);
  await assert.rejects(cache.deleteTag("t", { signal }), /enough/);
  await assert.rejects(cache.clear({ signal }), /enough/);
});

test("SharedCache has the documented limits by default", async () => {
  using timers = fakeTimers();
  const never = () => new Promise(() => {});
  const silent = new SharedCache({ store: { ...memoryStore(), get: never } });
  const calls = Promise.all([
    assert.rejects(silent.get("a"), { timeout: 5000 }),
    assert.rejects(new SharedCache({ singleLoad: true }).getOrLoad("a", never), {
      timeout: 30_000,
    }),
  ]);
  await timers.advance(30_000);
  await calls;

  const cache = new SharedCache({ store: memoryStore({ max: 1 }), local: {} });
  for (let key = 0; key <= 1000; key++) await cache.set(`${key}`, key);
  await timers.advance(4999);
  assert.deepEqual(await cache.getMany(["0", "1"]), [undefined, 1]);
  await timers.advance(1);
  assert.equal(await cache.get("1"), undefined);
});
