import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { fc } from "../tests/support/property.ts";
import { defer } from "./defer.ts";
import { mapConcurrent } from "./map_concurrent.ts";
import { sleep } from "./sleep.ts";

async function* later(items) {
  yield* items;
}

test("mapConcurrent() keeps order and limit, however the calls end", async () => {
  const inputs = [fc.array(fc.nat(20)), fc.integer({ min: 1, max: 6 }), fc.boolean()];
  await fc.assert(fc.asyncProperty(...inputs, async (items, concurrency, isAsync) => {
    let running = 0;
    const slow = async (ticks, index) => {
      assert.ok(++running <= concurrency);
      for (let tick = 0; tick < ticks; tick++) await null;
      running--;
      return [ticks, index];
    };
    const fn = (ticks, index) => ticks % 4 ? slow(ticks, index) : [ticks, index];
    const results = await mapConcurrent(isAsync ? later(items) : items, fn, { concurrency });
    assert.deepEqual(results, items.map((ticks, index) => [ticks, index]));
  }));
});

test("mapConcurrent() fills every place, and reads no item before its turn", async () => {
  for (const [concurrency, expected] of [[3, 3], [undefined, 9]]) {
    const gate = defer();
    let read = 0;
    const items = (function* () {
      while (read < 9) yield read++;
    })();
    const done = mapConcurrent(items, () => gate.promise, { concurrency });
    assert.equal(read, expected);
    gate.resolve();
    assert.equal((await done).length, 9);
  }
});

test("mapConcurrent() maps a million items synchronously", async () => {
  const results = await mapConcurrent(Array(1_000_000).keys(), (n) => n + 1, { concurrency: 1 });
  assert.equal(results[999_999], 1_000_000);
});

test("mapConcurrent() starts nothing after a failure, and rejects once calls have ended", async () => {
  const log = [];
  function* items() {
    try {
      yield* [0, 1, 2, 3];
    } finally {
      log.push("closed");
    }
  }
  const done = mapConcurrent(items(), async (n, _, signal) => {
    log.push(`start ${n}`);
    if (n === 1) throw new Error("first");
    await sleep(5);
    log.push(`end ${n} after ${signal.reason.message}`);
    throw new Error("second");
  }, { concurrency: 2 });
  await assert.rejects(done, /first/);
  assert.deepEqual(log, ["start 0", "start 1", "closed", "end 0 after first"]);
});

test("mapConcurrent() fails for a synchronous throw, and a rejection with undefined", async () => {
  const seen = [];
  const parse = (text) => seen.push(text) && JSON.parse(text);
  await assert.rejects(mapConcurrent(["1", "{", "3"], parse), SyntaxError);
  assert.deepEqual(seen, ["1", "{"]);
  await assert.rejects(mapConcurrent([1], () => Promise.reject()), (error) => error === undefined);
});

test("mapConcurrent() rejects with the source's error once calls have ended", async () => {
  function* broken() {
    yield 1;
    throw new Error("source");
  }
  for (const items of [broken(), later(broken())]) {
    let ended = false;
    await assert.rejects(mapConcurrent(items, () => sleep(5).then(() => ended = true)), /source/);
    assert.ok(ended);
  }
});

test("mapConcurrent() reports a failure although its source has gone quiet", async () => {
  const quiet = defer();
  const closed = defer();
  async function* items() {
    try {
      yield 1;
      yield await quiet.promise;
    } finally {
      closed.resolve();
    }
  }
  const seen = [];
  const fn = (n) => seen.push(n) && sleep(1).then(() => Promise.reject(new Error("call")));
  await assert.rejects(mapConcurrent(items(), fn), /call/);
  quiet.resolve(2);
  await closed.promise;
  assert.deepEqual(seen, [1]);
});

test("mapConcurrent() reads web streams, and cancels and unlocks them", async () => {
  const whole = new Blob(["abc"]).stream();
  assert.deepEqual(await mapConcurrent(whole, (bytes) => bytes.length), [3]);
  assert.equal(whole.locked, false);

  let cancelled = false;
  const quiet = new ReadableStream({ start: (c) => c.enqueue(1), cancel: () => cancelled = true });
  await assert.rejects(
    mapConcurrent(quiet, () => sleep(1).then(() => JSON.parse("{"))),
    SyntaxError,
  );
  assert.deepEqual([cancelled, quiet.locked], [true, false]);
});

test("mapConcurrent() gives up on a call that passes its timeout", async () => {
  let given;
  const hang = (n, _, signal) => n === 0 ? Promise.resolve() : new Promise(() => given = signal);
  await assert.rejects(mapConcurrent([0, 1], hang, { timeout: 5 }), {
    name: "TimeoutError",
    message: "The call for item 1 timed out after 5 ms",
  });
  assert.equal(given.reason.timeout, 5);
});

test("mapConcurrent() spaces starts by delay, with none before or after", async () => {
  using timers = fakeTimers();
  const starts = mapConcurrent("abc", () => timers.time, { delay: 10 });
  await timers.advance(20);
  assert.deepEqual(await starts, [0, 10, 20]);
  assert.deepEqual(await mapConcurrent([1], (n) => n, { delay: Infinity }), [1]);
  const failing = mapConcurrent([1, 2], () => Promise.reject(new Error("no")), { delay: Infinity });
  await assert.rejects(failing, /no/);
});

test("mapConcurrent() rejects for wrong arguments", async () => {
  await assert.rejects(mapConcurrent({}, String), /"items" must be an iterable/);
  await assert.rejects(mapConcurrent(null, String), /"items"/);
  await assert.rejects(mapConcurrent([]), /"fn"/);
  await assert.rejects(mapConcurrent([], String, 4), /"options" must be an object, got 4/);
  for (const name of ["concurrency", "timeout", "delay"]) {
    await assert.rejects(mapConcurrent([], String, { [name]: -1 }), new RegExp(`"${name}".*-1`));
  }
});
