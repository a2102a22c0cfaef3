import assert from "node:assert/strict";
import { test } from "node:test";
import { sleep } from "../async/sleep.ts";
import { seededRandom } from "../random/seeded_random.ts";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { fc } from "../tests/support/property.ts";
import { memoryStore } from "./memory_store.ts";
import { SharedCache } from "./shared_cache.ts";

const HOUR = 3_600_000;
const KEYS = ["a", "b"];
const tags = ["t"];
const down = new Error("The source is down");

/** Delays requests, replies and loaders: most of them briefly, and a few for many steps. */
function createNetwork(random) {
  const delay = (value, slowShare = 0.15) => sleep(random() < slowShare ? 60 : 1).then(() => value);
  return {
    delay,
    /** Requests reach the store in order, as on one connection. Replies arrive in any order. */
    connect(real) {
      const requests = [];
      const store = { watch: real.watch };
      for (const name of ["get", "getMany", "set", "delete", "compareAndSet", "clear"]) {
        store[name] = (...args) =>
          new Promise((resolve) => {
            requests.push(() => resolve(real[name](...args).then((reply) => delay(reply))));
            delay(undefined, 0.02).then(() => requests.shift()());
          });
      }
      return store;
    },
  };
}

/**
 * The model is a source whose version goes up just before each write to the cache. A read must give
 * at least the version of the last write that had resolved when the read began.
 */
function createModel(caches, network, options) {
  const keys = Object.fromEntries(KEYS.map((key) => [key, { source: 0, resolved: 0, set: -1 }]));
  const check = async (key, read, mayMiss) => {
    const { resolved, set } = keys[key];
    const value = await read;
    const isSet = options.ttl > 0 && set === keys[key].source;
    if (isSet) assert.equal(value, set);
    else if (value !== undefined || !mayMiss) assert.ok(value >= resolved, `${value} is outdated`);
  };
  const load = (key, fails) =>
    network.delay(keys[key].source, 0.3).then((value) => fails ? Promise.reject(down) : value);
  const write = async (changed, call) => {
    for (const key of changed) keys[key].source++;
    await call();
    for (const key of changed) keys[key].resolved = keys[key].source;
  };
  return {
    get: ({ by, key }) => check(key, caches[by].get(key), true),
    getMany: ({ by, key }) => check(key, caches[by].getMany([key]).then(([one]) => one), true),
    getOrLoad: ({ by, key, fails }) =>
      check(key, caches[by].getOrLoad(key, () => load(key, fails), { tags }), false)
        .catch((error) => error === down || Promise.reject(error)),
    async set({ by, key }) {
      await write([key], () => caches[by].set(key, keys[key].source, { tags }));
      keys[key].set = keys[key].source;
    },
    delete: ({ by, key }) => write([key], () => caches[by].delete(key)),
    deleteTag: ({ by }) => write(KEYS, () => caches[by].deleteTag("t")),
    clear: ({ by }) => write(KEYS, () => caches[by].clear()),
  };
}

const WRITES = ["set", "set", "delete", "deleteTag", "clear"];
const step = fc.record({
  name: fc.constantFrom(...WRITES, "get", "getMany", ...Array(7).fill("getOrLoad")),
  by: fc.constantFrom(0, 0, 1),
  key: fc.constantFrom("a", "a", "a", "b"),
  fails: fc.constantFrom(false, false, false, true),
  pause: fc.constantFrom(0, 1, 3, 10, 10, 30),
});
const steps = fc.array(step, { maxLength: 60, size: "max" });
const settings = fc.record({
  ttl: fc.constantFrom(HOUR, HOUR, 0),
  local: fc.constantFrom(undefined, { ttl: HOUR }),
  singleLoad: fc.boolean(),
  staleWhileRevalidate: fc.constantFrom(0, 0, HOUR),
  staleIfError: fc.constantFrom(0, 0, HOUR),
});

async function run(options, steps, seed) {
  using timers = fakeTimers();
  const network = createNetwork(seededRandom(seed));
  const real = memoryStore();
  const open = () => new SharedCache({ ...options, store: network.connect(real) });
  const model = createModel([open(), open()], network, options);
  const pending = new Set();
  const errors = [];
  const track = (call) => {
    const ended = call.catch((error) => errors.push(error)).then(() => pending.delete(ended));
    pending.add(ended);
    return ended;
  };
  let writing;
  for (const step of steps) {
    // Two writes at once have no order, and so no single right outcome.
    if (!WRITES.includes(step.name)) track(model[step.name](step));
    else if (!pending.has(writing)) writing = track(model[step.name](step));
    await timers.advance(step.pause);
  }
  while (pending.size > 0 || timers.pending > 0) await timers.advance(100);
  if (errors.length > 0) throw errors[0];
}

test("SharedCache never serves what a resolved write has replaced, in any interleaving", () =>
  fc.assert(fc.asyncProperty(settings, steps, fc.nat(), run)));
