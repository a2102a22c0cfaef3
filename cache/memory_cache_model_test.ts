import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeClock } from "../tests/support/fake_clock.ts";
import { fc } from "../tests/support/property.ts";
import { FrequencyTable } from "./_memory/frequency_table.ts";
import { MemoryCache } from "./memory_cache.ts";

/**
 * The documented behaviour over a plain list, least recently used first. `chooseVictim` gives the
 * key to evict, and may choose any but the one that is being written.
 */
function createModel({ max, ttl: defaultTtl, maxSize, sizeOf, onEvict }, clock, chooseVictim) {
  let list = [];
  const isLive = (entry) => entry.expiry > clock.time;
  const lookUp = (key) => list.find((entry) => entry.key === key);
  const drop = (...entries) => list = list.filter((entry) => !entries.includes(entry));
  const evict = (entries, reason) => {
    const reasonOf = typeof reason === "string" ? () => reason : reason;
    drop(...entries);
    const errors = entries.flatMap((entry) => {
      try {
        onEvict(entry.key, entry.value, isLive(entry) ? reasonOf(entry) : "expired");
        return [];
      } catch (error) {
        return [error];
      }
    });
    if (errors.length > 0) throw errors.length > 1 ? new AggregateError(errors) : errors[0];
    return entries.filter(isLive).length;
  };
  const find = (key, { allowStale } = {}) => {
    const entry = lookUp(key);
    if (!entry || allowStale || isLive(entry)) return entry;
    evict([entry], "expired");
  };
  const model = {
    get size() {
      return list.length;
    },
    get totalSize() {
      return list.reduce((sum, { value }) => sum + (sizeOf?.(value) ?? 0), 0);
    },
    get(key, options) {
      const entry = find(key, options);
      if (entry) drop(entry).push(entry);
      return entry?.value;
    },
    has: (key, options) => find(key, options) !== undefined,
    set(key, value, { ttl = defaultTtl } = {}) {
      const old = lookUp(key);
      const fits = !sizeOf || sizeOf(value) <= maxSize;
      const added = fits ? [{ key, value, expiry: clock.time + ttl }] : [];
      const leaving = old && !(fits && old.value === value) ? [old] : [];
      drop(old);
      while (fits && (list.length === max || model.totalSize + sizeOf?.(value) > maxSize)) {
        const victim = lookUp(chooseVictim(list));
        assert.ok(victim);
        leaving.push(victim);
        drop(victim);
      }
      list.push(...added);
      evict(leaving, (entry) => entry === old ? "replaced" : "capacity");
    },
    swap(key, value, options) {
      const old = lookUp(key);
      const found = old && (options.allowStale || isLive(old));
      if (found) drop(old);
      model.set(key, value, options);
      return found ? old.value : undefined;
    },
    take(key, options) {
      const entry = find(key, options);
      drop(entry);
      return entry?.value;
    },
    delete: (key) => evict(list.filter((entry) => entry.key === key), "deleted") > 0,
    deleteMatching: (test) => evict(list.filter(({ key, value }) => test(key, value)), "deleted"),
    purge() {
      const expired = list.filter((entry) => !isLive(entry));
      evict(expired, "expired");
      return expired.length;
    },
    clear: () => void evict(list, "cleared"),
    entries: ({ allowStale }) =>
      list.filter((entry) => allowStale || isLive(entry)).map(({ key, value }) => [key, value]),
  };
  return model;
}

const KEYS = Array.from({ length: 30 }, (_, n) => [n, `key ${n}`, { n }][n % 3]);

const OPERATIONS = {
  set: (cache, { key, value, options }) => void cache.set(key, value, options),
  swap: (cache, { key, value, options }) => cache.swap(key, value, options),
  get: (cache, { key, options }) => cache.get(key, options),
  has: (cache, { key, options }) => cache.has(key, options),
  take: (cache, { key, options }) => cache.take(key, options),
  delete: (cache, { key }) => cache.delete(key),
  entries: (cache, { options }) => cache.entries(options),
  deleteMatching: (cache, step) =>
    cache.deleteMatching((key, value) => KEYS.indexOf(key) % 4 + value === step.value),
  purge: (cache) => cache.purge(),
  clear: (cache) => cache.clear(),
};

const ttl = fc.constantFrom(Infinity, 0, 3, 10, 60);
const step = fc.record({
  name: fc.oneof(
    { arbitrary: fc.constantFrom("set", "set", "swap", "get", "get"), weight: 3 },
    { arbitrary: fc.constantFrom(...Object.keys(OPERATIONS)), weight: 1 },
  ),
  key: fc.constantFrom(...KEYS),
  value: fc.nat(3),
  options: fc.record({ ttl, allowStale: fc.boolean() }, { requiredKeys: [] }),
  wait: fc.nat(2),
});
const steps = fc.array(step, { maxLength: 150, size: "max" });
const settings = fc.record({
  max: fc.constantFrom(1, 2, 3, 7, 15, 16, 20, Infinity),
  ttl,
  maxSize: fc.constantFrom(undefined, undefined, 2, 12),
}).map((options) => ({ ...options, sizeOf: options.maxSize && ((value) => value) }));

/** Everything that can be seen of a run, in which each call of `onEvict` takes the next reaction. */
function trace(create, settings, steps, reactions) {
  using clock = fakeClock();
  const seen = [];
  const pending = [...reactions];
  const onEvict = (...eviction) => {
    seen.push([eviction, cache.size]);
    const reaction = pending.shift();
    if (reaction === "throw") throw new EvalError();
    if (reaction) seen.push(OPERATIONS[reaction.name](cache, reaction));
  };
  const cache = create({ ...settings, onEvict }, clock);
  for (const step of steps) {
    clock.time += step.wait;
    clock.reads = 0;
    try {
      seen.push(OPERATIONS[step.name](cache, step));
    } catch (error) {
      seen.push(error.name);
    }
    if (reactions.length === 0) assert.ok(clock.reads <= 1, `${step.name} read the clock twice`);
    const held = cache.entries({ allowStale: true }).map(([k, v]) => `${KEYS.indexOf(k)}=${v}`);
    seen.push(`${cache.size}, ${cache.totalSize}: ${held.join(" ")}`);
  }
  return seen;
}

/** Each runs the cache, and gives its trace and the way in which the model chooses victims. */
const POLICIES = {
  recency: (run) => [run(), (list) => list[0].key],
  // The model follows the cache's choices. All else must be as under the default policy.
  frequency(run) {
    const { evict } = FrequencyTable.prototype;
    const victims = [];
    FrequencyTable.prototype.evict = function (slot) {
      victims.push(this.keyAt(slot));
      evict.call(this, slot);
    };
    try {
      return [run(), () => victims.shift()];
    } finally {
      FrequencyTable.prototype.evict = evict;
    }
  },
};

for (const [eviction, observe] of Object.entries(POLICIES)) {
  const assertSame = (...run) => {
    const create = (options) => new MemoryCache({ ...options, eviction });
    const [actual, chooseVictim] = observe(() => trace(create, ...run));
    assert.deepEqual(actual, trace((...args) => createModel(...args, chooseVictim), ...run));
  };

  test(`MemoryCache matches a model, with at most one clock read for each call (${eviction})`, () => {
    fc.assert(fc.property(settings, steps, fc.constant([]), assertSame));
  });

  test(`MemoryCache matches the model when onEvict throws or uses the cache (${eviction})`, () => {
    const reactions = fc.array(fc.oneof(step, fc.constant("throw")), {
      maxLength: 40,
      size: "max",
    });
    fc.assert(fc.property(settings, steps, reactions, assertSame));
  });
}
