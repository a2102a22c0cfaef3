import assert from "node:assert/strict";
import { test } from "node:test";
import { getEventListeners } from "node:events";
import { runScript } from "../tests/support/child.ts";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { fc } from "../tests/support/property.ts";
import { RateLimiter } from "./rate_limiter.ts";

const MONTH = 30 * 86_400_000;

test("RateLimiter gives each caller the earliest turn that its key allows", async () => {
  const keys = [undefined, "__proto__", NaN];
  const step = fc.tuple(fc.constantFrom("take", "try", "try", "pass"), fc.nat(2), fc.nat(120));
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 3 }),
    fc.array(step, { maxLength: 40, size: "max" }),
    async (count, steps) => {
      using timers = fakeTimers();
      const limiter = new RateLimiter({ count, interval: 100 });
      const [expected, actual] = [keys.map(() => []), keys.map(() => [])];
      for (const [kind, key, ms] of steps) {
        const due = Math.max(timers.time, (expected[key].at(-count) ?? -Infinity) + 100);
        const ok = due === timers.time;
        if (kind === "pass") await timers.advance(ms);
        else if (kind === "take") {
          const place = expected[key].push(due) - 1;
          limiter.take(keys[key]).then(() => actual[key][place] = timers.time);
        } else {
          assert.deepEqual(limiter.tryTake(keys[key]), { ok, retryAfter: due - timers.time });
          if (ok) actual[key][expected[key].push(due) - 1] = due;
        }
      }
      await timers.advance(5000);
      assert.deepEqual([actual, limiter.size, timers.pending], [expected, 0, 0]);
    },
  );
  await fc.assert(property);
});

test("RateLimiter serves those who wait first, even when their timer is late", async () => {
  for (const late of [100, 150]) {
    using timers = fakeTimers();
    const limiter = new RateLimiter({ count: 2, interval: 100 });
    const order = [];
    const take = (n) => limiter.take().then(() => order.push(n));
    take(1);
    timers.time = 50;
    for (const n of [2, 3]) take(n);
    timers.time = late;
    take(4);
    assert.equal(limiter.tryTake().ok, false);
    await timers.advance(100);
    assert.deepEqual(order, [1, 2, 3, 4]);
  }
});

test("RateLimiter.take() uses no turn and leaves nothing when it is aborted", async () => {
  using timers = fakeTimers();
  const limiter = new RateLimiter({ count: 1, interval: MONTH });
  const [stopped, kept] = [new AbortController(), new AbortController()];
  await assert.rejects(limiter.take("a", { signal: AbortSignal.abort() }), { name: "AbortError" });
  assert.equal(limiter.tryTake("a").ok, true);
  const aborted = limiter.take("a", { signal: stopped.signal });
  assert.equal(timers.blocking, 1);
  stopped.abort("stop");
  await assert.rejects(aborted, (reason) => reason === "stop");
  assert.deepEqual([timers.blocking, limiter.tryTake("a").retryAfter], [0, MONTH]);

  const next = limiter.take("a", { signal: kept.signal }).then(() => timers.time);
  await timers.advance(MONTH);
  assert.deepEqual([await next, getEventListeners(kept.signal, "abort").length], [MONTH, 0]);
});

test("RateLimiter forgets idle keys with one timer, while a busy one goes on", async () => {
  using timers = fakeTimers();
  const limiter = new RateLimiter({ count: 5, interval: 100 });
  limiter.tryTake("busy");
  for (let key = 0; key < 100_000; key++) limiter.tryTake(key);
  assert.deepEqual([limiter.size, timers.pending, timers.blocking], [100_001, 1, 0]);
  await timers.advance(60);
  limiter.tryTake("busy");
  await timers.advance(40);
  assert.equal(limiter.size, 1);
  await timers.advance(60);
  assert.deepEqual([limiter.size, timers.pending], [0, 0]);
});

test("RateLimiter lets the process end, unless someone waits", async () => {
  const { status, stdout } = await runScript(`
    import { RateLimiter } from "@/async/rate_limiter.ts";
    new RateLimiter({ count: 1, interval: ${MONTH} }).tryTake();
    const limiter = new RateLimiter({ count: 1, interval: 5 });
    limiter.tryTake();
    limiter.take().then(() => console.log("turn"));`);
  assert.deepEqual([status, stdout], [0, "turn\n"]);
});

test("RateLimiter takes limits of 0 ms and Infinity", () => {
  using _timers = fakeTimers();
  const second = (count, interval) => {
    const limiter = new RateLimiter({ count, interval });
    return [limiter.tryTake(), limiter.tryTake()][1];
  };
  assert.deepEqual([second(1, 0).ok, second(Infinity, 9).ok], [true, true]);
  assert.deepEqual(second(1, Infinity), { ok: false, retryAfter: Infinity });
});

test("RateLimiter refuses wrong arguments, and options in place of the key", async () => {
  assert.throws(() => new RateLimiter(), /"options" must be an object/);
  assert.throws(() => new RateLimiter({ count: 0, interval: 1 }), /"count".*got 0/);
  assert.throws(() => new RateLimiter({ count: 1, interval: NaN }), /"interval".*got NaN/);
  const limiter = new RateLimiter({ count: 1, interval: 1 });
  const { signal } = new AbortController();
  await assert.rejects(limiter.take({ signal }), /"key" must be a key or undefined/);
  await assert.rejects(limiter.take("a", signal), /not a bare signal/);
  assert.equal(limiter.size, 0);
});

test("RateLimiter runs on the clock that it is given, even when that is put back", () => {
  let time = 3_600_000;
  const limiter = new RateLimiter({ count: 1, interval: 60_000, now: () => time });
  limiter.tryTake();
  time += 59_000;
  assert.deepEqual(limiter.tryTake(), { ok: false, retryAfter: 1000 });
  time = 0;
  assert.deepEqual(limiter.tryTake(), { ok: false, retryAfter: 1000 });
  time = 1000;
  assert.equal(limiter.tryTake().ok, true);
  assert.throws(() => new RateLimiter({ count: 1, interval: 1, now: 0 }), /"now" must be a func/);
});
