import assert from "node:assert/strict";
import { test } from "node:test";
import { memoryStore } from "./memory_store.ts";

test("memoryStore() keeps at most max keys", async () => {
  const store = memoryStore({ max: 2 });
  for (const key of "abc") await store.set(key, key, Infinity);
  assert.deepEqual(await Promise.all([..."abc"].map(store.get)), [undefined, "b", "c"]);
});

test("memoryStore() refuses bad options", () => {
  assert.throws(() => memoryStore(5), /^TypeError: .*"options"/);
  assert.throws(() => memoryStore({ max: 0 }), /^RangeError: .*"max"/);
});
