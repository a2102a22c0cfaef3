import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { defer } from "./defer.ts";
import { mapStream } from "./map_stream.ts";
import { sleep } from "./sleep.ts";

function endless(pause = () => {}) {
  const state = { read: 0, closed: false };
  state.items = (async function* () {
    try {
      while (true) {
        await pause();
        yield state.read++;
      }
    } finally {
      state.closed = true;
    }
  })();
  return state;
}

test("mapStream() yields in order all that comes before the first failure", async () => {
  const fn = async (ticks) => {
    for (let tick = 0; tick < ticks; tick++) await null;
    if (ticks % 7 === 6) throw ticks;
    return ticks;
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.nat(20)), fc.nat(5), async (items, extra) => {
    const seen = [];
    try {
      for await (const n of mapStream(items, fn, { concurrency: 1 + extra })) seen.push(n);
    } catch (error) {
      seen.push({ error });
    }
    const bad = items.findIndex((ticks) => ticks % 7 === 6);
    assert.deepEqual(seen, bad < 0 ? items : [...items.slice(0, bad), { error: items[bad] }]);
  }));
});

test("mapStream() reads nothing until asked, and then only a few items ahead", async () => {
  const source = endless();
  const results = mapStream(source.items, (n) => n * 2, { concurrency: 3 });
  await sleep(1);
  assert.equal(source.read, 0);
  assert.deepEqual(await results.next(), { done: false, value: 0 });
  await sleep(1);
  assert.equal(source.read, 3);
  await results.return();
  assert.ok(source.closed);
});

test("mapStream() has closed the source after a break in the middle of a read", async () => {
  const source = endless(() => sleep(1));
  for await (const n of mapStream(source.items, (n) => n, { concurrency: 4 })) if (n === 2) break;
  assert.ok(source.closed);
});

test("mapStream() aborts and awaits running calls on a break, but spares results", async () => {
  let running = 0;
  const fn = (n, _, signal) => {
    if (n === 0) return sleep(1).then(() => signal);
    running++;
    return sleep(Infinity, { signal }).finally(() => sleep(1)).finally(() => running--);
  };
  let kept;
  for await (kept of mapStream([0, 1, 2, 3], fn, { concurrency: 3 })) break;
  assert.deepEqual([running, kept.aborted], [0, false]);
});

test("mapStream() starts no call for an item that arrives after a failure", async () => {
  const first = defer();
  const source = endless(() => sleep(1));
  const started = [];
  const fn = (n) => {
    started.push(n);
    if (n === 0) return first.promise;
    sleep(20).then(first.resolve);
    return Promise.reject(new Error("second"));
  };
  const results = mapStream(source.items, fn, { concurrency: 9 });
  await results.next();
  await assert.rejects(results.next(), /second/);
  assert.deepEqual([started, source.closed], [[0, 1], true]);
});

test("mapStream() throws the source's error after the results before it", async () => {
  function* broken() {
    yield* [1, 2];
    throw new Error("source");
  }
  const results = mapStream(broken(), (n) => sleep(1).then(() => n), { concurrency: 5 });
  assert.deepEqual([(await results.next()).value, (await results.next()).value], [1, 2]);
  await assert.rejects(results.next(), /source/);
});

test("mapStream() reports a source that fails to close", async () => {
  const iterator = { next: () => ({ value: 1 }), return: () => Promise.reject(new Error("stuck")) };
  const results = mapStream({ [Symbol.asyncIterator]: () => iterator }, (n) => n);
  await results.next();
  await assert.rejects(results.return(), /stuck/);
});

test("mapStream() yields nothing after an abort, but lets a loop break", async () => {
  for (const breaks of [false, true]) {
    const controller = new AbortController();
    const source = endless();
    const results = mapStream(source.items, (n) => n, {
      concurrency: 3,
      signal: controller.signal,
    });
    await results.next();
    controller.abort(new Error("stop"));
    await sleep(1);
    assert.ok(source.closed);
    if (breaks) assert.equal((await results.return()).done, true);
    else await assert.rejects(results.next(), /stop/);
  }
});

test("mapStream() throws for a wrong argument before it is read", () => {
  assert.throws(() => mapStream([], String, { concurrency: 0 }), RangeError);
});
