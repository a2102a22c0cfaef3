import assert from "node:assert/strict";
import { test } from "node:test";
import { KeyedMutex } from "./keyed_mutex.ts";

test("KeyedMutex makes callers wait only for their own key", async () => {
  const mutex = new KeyedMutex();
  const keys = ["__proto__", "constructor", NaN, 1, "1", "é", "e\u0301", undefined, {}];
  const permits = await Promise.all(keys.map((key) => mutex.acquire(key)));
  const ran = [];
  const calls = keys.map((key) => [1, 2].map((n) => mutex.run(key, () => ran.push([key, n]))));
  for (const [index, key] of [...keys.entries()].reverse()) {
    assert.equal(mutex.size, index + 1);
    permits[index].close();
    await Promise.all(calls[index]);
    assert.deepEqual(ran.splice(0), [[key, 1], [key, 2]]);
  }
  assert.equal(mutex.size, 0);
});

test("KeyedMutex forgets a key after a throw, an abort or a wrong argument", async () => {
  const mutex = new KeyedMutex();
  const controller = new AbortController();
  const { signal } = controller;
  const calls = [
    mutex.run("a", () => JSON.parse("{")),
    mutex.run("a", () => {}, { signal }),
    mutex.run("b", () => {}, { signal }),
    mutex.acquire("c", { signal: AbortSignal.abort() }),
    mutex.run("d", "no function"),
  ];
  controller.abort();
  assert.deepEqual(
    (await Promise.allSettled(calls)).map(({ reason }) => reason.name),
    ["SyntaxError", "AbortError", "AbortError", "AbortError", "TypeError"],
  );
  assert.equal(mutex.size, 0);
});

test("KeyedMutex keeps a key locked when an old permit is closed again", async () => {
  const mutex = new KeyedMutex();
  const old = await mutex.acquire("a");
  old.close();
  using _current = await mutex.acquire("a");
  old.close();
  assert.equal(mutex.size, 1);
});
