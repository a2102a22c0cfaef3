import assert from "node:assert/strict";
import { test } from "node:test";
import { seededRandom } from "../random/seeded_random.ts";
import { runScript } from "../tests/support/child.ts";
import { memoize, MemoryCache, memoryStore, SharedCache } from "./mod.ts";

const range = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Each makes a read-through cache of 100 entries, and gives the function that reads a key. */
const READERS = {
  MemoryCache(eviction, load) {
    const cache = new MemoryCache({ max: 100, eviction });
    return (key) => cache.getOrLoad(key, load);
  },
  "MemoryCache with maxSize"(eviction, load) {
    const cache = new MemoryCache({ maxSize: 300, sizeOf: () => 3, ttl: 3_600_000, eviction });
    return (key) => cache.getOrLoad(key, load);
  },
  "MemoryCache with object keys"(eviction, load) {
    const cache = new MemoryCache({ max: 100, eviction });
    const objectOf = memoize((key) => ({ key }));
    return (key) => cache.getOrLoad(objectOf(key), load);
  },
  memoize: (eviction, load) => memoize(load, { max: 100, eviction }),
  "memoize with staleIfError": (eviction, load) =>
    memoize(load, { max: 100, staleIfError: 1, eviction }),
  memoryStore(eviction, load) {
    const cache = new SharedCache({ store: memoryStore({ max: 100, eviction }) });
    return (key) => cache.getOrLoad(key, load, { tags: ["t"] });
  },
  "SharedCache's local"(eviction, load) {
    const store = memoryStore({ max: 1 });
    const cache = new SharedCache({ store, local: { max: 100, ttl: 3_600_000, eviction } });
    return (key) => cache.getOrLoad(key, load);
  },
};

for (const [name, create] of Object.entries(READERS)) {
  test(`${name} keeps what was read again through a scan, under frequency only`, async () => {
    for (const [eviction, expected] of [["frequency", 0], ["recency", 80], [undefined, 80]]) {
      let loads = 0;
      const read = create(eviction, () => ++loads);
      const hot = range(80, (n) => `hot ${n}`);
      for (const key of [...hot, ...hot, ...range(1000, (n) => `scan ${n}`)]) await read(key);
      loads = 0;
      for (const key of hot) await read(key);
      assert.equal(loads, expected);
    }
    assert.throws(() => create("lfu", () => {}), /^RangeError: .*eviction" must be one of/);
  });
}

function missesOf(keys, eviction) {
  const cache = new MemoryCache({ max: 200, eviction });
  for (const key of keys) if (!cache.get(key)) cache.set(key, true);
  return cache.stats.misses;
}

test("frequency misses less than recency on skewed keys of any type", () => {
  const random = seededRandom(1);
  const ids = range(50_000, () => Math.floor(10_000 ** random()));
  for (const keyOf of [(id) => id, String, memoize((id) => ({ id })), memoize(Symbol)]) {
    const keys = ids.map((id) => keyOf(id));
    assert.ok(missesOf(keys, "frequency") < 0.87 * missesOf(keys, "recency"));
  }
});

test("frequency lets go of keys that were once popular", () => {
  const cache = new MemoryCache({ max: 200, eviction: "frequency" });
  for (const era of ["old", "new"]) {
    const keys = range(150, (n) => `${era} ${n}`);
    for (let round = 0; round < 50; round++) {
      for (const key of keys) if (!cache.get(key)) cache.set(key, true);
    }
    assert.ok(keys.every((key) => cache.has(key)));
  }
});

test("frequency gives new keys more room when they are read again after a while", () => {
  const random = seededRandom(1);
  const keys = range(20_000, (n) => [n, n - 25, -Math.ceil(random() * 100)]).flat();
  assert.ok(missesOf(keys, "frequency") < 1.1 * missesOf(keys, "recency"));
});

test("frequency holds no evicted value or object key, and its memory is bounded", async () => {
  const env = { NODE_OPTIONS: "--expose-gc", DENO_V8_FLAGS: "--expose-gc" };
  const { status, stdout, stderr } = await runScript(
    `
    import process from "node:process";
    import { MemoryCache } from "@/cache/memory_cache.ts";
    const gc = globalThis.Bun ? () => Bun.gc(true) : globalThis.gc;
    const cache = new MemoryCache({ max: 100, eviction: "frequency" });
    const refs = Array.from({ length: 100 }, (_, n) => {
      const object = n % 4 ? {} : () => {};
      cache.set(n % 2 ? n : object, object);
      return new WeakRef(object);
    });
    for (let n = 0; n < 100; n++) cache.set("new " + n, n);
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    const alive = refs.filter((ref) => ref.deref()).length;
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const before = used();
    for (let n = 0; n < 500_000; n++) cache.set("key " + n, n);
    console.log(JSON.stringify({ alive, growth: used() - before, size: cache.size }));`,
    { env },
  );
  assert.equal(status, 0, stderr);
  const { alive, growth, size } = JSON.parse(stdout);
  // A conservative collector, such as Bun's, may find a few on the stack.
  assert.ok(alive < 5, `${alive} are alive`);
  assert.ok(growth < 4_000_000, `the heap grew by ${growth} bytes`);
  assert.equal(size, 100);
});
