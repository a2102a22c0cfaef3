import assert from "node:assert/strict";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { fakeClock } from "../tests/support/fake_clock.ts";
import { memoize } from "./memoize.ts";

function counter(options) {
  let calls = 0;
  return memoize(() => calls++, options);
}

test("memoize() tells apart calls that differ in any argument", () => {
  const values = [undefined, null, 1, 1n, "1", "1n", NaN, true, "", "#0", "a", "a,a", {}, {}, []];
  values.push(Symbol("s"), Symbol("s"), () => {}, "\0undefined", '\0undefined,"1:a,"1:a', 'a,"1:a');
  const calls = [[], ...values.flatMap((a) => [[a], ...values.map((b) => [a, b])])];
  const next = counter();
  for (const _round of [1, 2]) {
    assert.deepEqual(calls.map((args) => next(...args)), [...calls.keys()]);
  }
});

test("memoize() passes this on, and keeps each object's results apart", () => {
  const times = memoize(function (n) {
    return [this.factor * n];
  });
  const [two, three] = [{ factor: 2, times }, { factor: 3, times }];
  assert.deepEqual([two.times(5), three.times(5)], [[10], [15]]);
  assert.equal(two.times(5), two.times(5));
});

test("memoize() honours key, max, ttl and clear()", () => {
  using clock = fakeClock();
  const next = counter({ key: (user) => user.id, max: 2, ttl: 10 });
  assert.deepEqual([1, 2, 1, 3, 1, 2].map((id) => next({ id })), [0, 1, 0, 2, 0, 3]);
  clock.time = 10;
  assert.equal(next({ id: 2 }), 4);
  next.clear();
  assert.equal(next({ id: 2 }), 5);
});

test("memoize() remembers undefined but no throw, and allows recursion", () => {
  let calls = 0;
  const flaky = memoize(() => calls++ === 0 ? assert.fail("first") : undefined);
  assert.throws(flaky, /first/);
  assert.deepEqual([flaky(), flaky(), calls], [undefined, undefined, 2]);
  const fibonacci = memoize((n) => n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2));
  assert.equal(fibonacci(70), 190392490709135);
});

test("memoize() shares a promise, and forgets only the one that rejects", async () => {
  const gates = [defer(), defer(), defer()];
  let calls = 0;
  const load = memoize(() => gates[calls++].promise);
  assert.equal(load(), load());
  gates[0].reject(new Error("down"));
  await assert.rejects(load(), /down/);
  const outdated = load();
  load.clear();
  load();
  gates[1].reject(new Error("late"));
  await assert.rejects(outdated, /late/);
  assert.equal(load(), gates[2].promise);
});

test("memoize() refuses bad arguments", () => {
  assert.throws(() => memoize(), /^TypeError: Cannot memoize: "fn"/);
  assert.throws(() => counter(String), /^TypeError: Cannot memoize: "options"/);
  assert.throws(() => counter({ key: "id" }), /^TypeError: Cannot memoize: "key"/);
  assert.throws(() => counter({ max: 0 }), /^RangeError: Cannot memoize: "max"/);
});
