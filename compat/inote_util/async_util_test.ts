import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { runScript } from "../../tests/support/child.ts";
import { fakeTimers } from "../../tests/support/fake_timers.ts";
import { fc } from "../../tests/support/property.ts";
import { AsyncUtil } from "./async_util.ts";
import { ExceptionThrownError, TimeoutError } from "./errors.ts";
import { Sequencer } from "./sequencer.ts";
import { calledBack } from "./testdata/support.ts";

const { invoke_with_timeout, maybe_invoke_with_timeout, for_async, for_each_async } = AsyncUtil;
const { fork, throttled_fork, fork_for_each_async, throttled_fork_for_each_async } = AsyncUtil;
const echo = (...args) => args.pop()(...args);
const boom = new Error("boom");
const fail = () => {
  throw boom;
};

test("invoke_with_timeout() takes a list of arguments, one, or none", async () => {
  for (const invoke of [invoke_with_timeout, maybe_invoke_with_timeout]) {
    const call = (...args) => calledBack((done) => invoke(echo, ...args, done));
    assert.deepEqual(await call([1, 2]), [undefined, 1, 2]);
    assert.deepEqual(await call("one", 5000), [undefined, "one"]);
    assert.deepEqual(await call({ id: 1 }), [undefined, { id: 1 }]);
    assert.deepEqual(await call({ timeout: 5000 }), [undefined]);
    assert.deepEqual(await call(null, null), [undefined]);
    assert.deepEqual(await call(), [undefined]);
  }
});

test("invoke_with_timeout() reports a late method once", async () => {
  for (const options of [3, { timeout: 3 }]) {
    const calls = [];
    let finish;
    const slow = (done) => finish = done;
    await new Promise((resolve) =>
      invoke_with_timeout(slow, [], options, (...args) => resolve(calls.push(args)))
    );
    finish("late");
    assert.equal(calls.length, 1);
    const [[error, ...rest]] = calls;
    assert.ok(error instanceof TimeoutError);
    assert.deepEqual([error.timeout, error.function, rest], [3, slow, []]);
  }
});

test("the timeout is a second by default, and maybe_invoke_with_timeout() then has none", async () => {
  using timers = fakeTimers();
  const never = () => {};
  const calls = [];
  maybe_invoke_with_timeout(never, () => calls.push("unlimited"));
  invoke_with_timeout(never, [], 0, () => calls.push("zero"));
  const outcomes = Promise.all([
    calledBack((done) => invoke_with_timeout(never, done)),
    calledBack((done) => maybe_invoke_with_timeout(never, [], { timeout: true }, done)),
  ]);
  await timers.advance(1e6);
  assert.deepEqual((await outcomes).map(([error]) => error.timeout), [1000, 1000]);
  assert.deepEqual(calls, []);
});

test("invoke_with_timeout() rethrows, or reports a throw if asked to", async () => {
  let calls = 0;
  assert.throws(() => invoke_with_timeout(fail, [], 1, () => calls++), boom);
  await sleep(10);
  assert.equal(calls, 0);
  for (const options of [{ catch_exceptions: true }, { catchExceptions: true }]) {
    for (const thrown of [boom, "text", undefined]) {
      const method = (done) => {
        if (thrown === "text") done("too soon");
        throw thrown;
      };
      const [error] = await calledBack((done) => invoke_with_timeout(method, [], options, done));
      assert.ok(error instanceof ExceptionThrownError);
      assert.equal(error.exception, thrown);
      assert.match(error.message, /^Function "method" threw/);
    }
  }
});

test("catch_exceptions does not catch what the final callback throws", () => {
  const options = { catch_exceptions: true };
  for (
    const start of [
      (done) => invoke_with_timeout(echo, [], options, done),
      (done) => fork([echo, echo], options, done),
      (done) => for_each_async([1, 2], echo, options, done),
    ]
  ) {
    let calls = 0;
    assert.throws(() => start(() => fail(calls++)), boom);
    assert.equal(calls, 1);
  }
});

test("a call that ends in time leaves no timer", async () => {
  const { status, stdout } = await runScript(`
    import { AsyncUtil } from "@/compat/inote_util/async_util.ts";
    AsyncUtil.invoke_with_timeout((done) => setTimeout(done, 1), [], 3e9, (error) => console.log(error));
  `);
  assert.deepEqual([status, stdout], [0, "undefined\n"]);
});

test("wait_until() polls until the predicate holds or throws, and can be cancelled", async () => {
  let checks = 0;
  assert.deepEqual(
    await calledBack((done) => AsyncUtil.wait_until(() => ++checks === 3, 1, done)),
    [null, true],
  );
  assert.equal(checks, 3);
  assert.deepEqual(await calledBack((done) => AsyncUtil.wait_for(fail, 1, done)), [boom]);
  AsyncUtil.cancel_interval(AsyncUtil.wait_until(() => checks++, 1, () => {}));
  await sleep(10);
  assert.equal(checks, 3);
});

test("wait_until() polls every 100 ms for a missing or negative interval", async () => {
  for (const interval of [[], [null], [-1]]) {
    using timers = fakeTimers();
    const checks = [];
    AsyncUtil.wait_until(() => checks.push(timers.time) === 2, ...interval, () => {});
    await timers.advance(1000);
    assert.deepEqual(checks, [100, 200]);
  }
});

test("wait() and interval() pass arguments on, and every alias cancels", async () => {
  for (const name of ["wait", "set_timeout", "setTimeout"]) {
    assert.deepEqual(await calledBack((done) => AsyncUtil[name](1, "a", null, done)), ["a", null]);
  }
  for (const name of ["interval", "set_interval", "setInterval"]) {
    const seen = [];
    await new Promise((resolve) => {
      const timer = AsyncUtil[name](1, "tick", (word) => {
        if (seen.push(word) === 2) resolve(AsyncUtil.clear_interval(timer));
      });
    });
    assert.deepEqual(seen, ["tick", "tick"]);
  }
  const fired = [];
  for (const name of Object.keys(AsyncUtil).filter((name) => /^(cancel|clear)/.test(name))) {
    const start = /interval/i.test(name) ? AsyncUtil.interval : AsyncUtil.wait;
    AsyncUtil[name](start(1, () => fired.push(name)));
    AsyncUtil[name](null);
  }
  await sleep(10);
  assert.deepEqual(fired, []);
});

test("for_async() runs its parts in the order of a for statement", async () => {
  const steps = [];
  let i;
  const outcome = await calledBack((done) =>
    for_async(
      () => steps.push(`init ${i = 0}`),
      () => steps.push("test") && i < 2,
      (next) => setTimeout(next, 1, steps.push("act") && i),
      () => steps.push(`step ${++i}`),
      done,
    )
  );
  assert.equal(steps.join(), "init 0,test,act,step 1,test,act,step 2,test");
  assert.deepEqual(outcome, [[[0], [1]], [undefined, undefined]]);
});

const LOOPS = {
  for_each_async,
  fork_for_each_async,
  throttled_fork_for_each_async: (...args) => throttled_fork_for_each_async(2, ...args),
  fork: (list, action, ...rest) =>
    fork(list.map(() => action), list.map((item, i) => [item, i, list]), ...rest),
  throttled_fork: (list, action, ...rest) =>
    throttled_fork(2, list.map(() => action), list.map((item, i) => [item, i, list]), ...rest),
  for_async(list, action, ...rest) {
    let i = 0;
    for_async(
      null,
      () => i < list.length,
      (next) => action(list[i], i, list, next),
      () => i++,
      ...rest,
    );
  },
};

for (const [name, loop] of Object.entries(LOOPS)) {
  test(`${name}() goes on past a timeout and a throw, and reports each in its place`, async () => {
    const items = ["hang", "throw", "twice", "fine"];
    const action = (item, index, list, next) => {
      if (item === "throw") fail();
      if (item !== "hang") next(index, list === items);
      if (item === "twice") next("again");
    };
    const options = { timeout: 5, catch_exceptions: true };
    const [results, errors] = await calledBack((done) => loop(items, action, options, done));
    assert.deepEqual(results, [[], [], [2, true], [3, true]]);
    assert.deepEqual(errors.map((error) => error?.name), [
      "TimeoutError",
      "ExceptionThrownError",
      undefined,
      undefined,
    ]);
    assert.throws(() => loop([1], fail, () => {}), boom);
  });

  test(`${name}() spaces its calls by delay`, async () => {
    for (const [delay, gap] of [[30, 30], [true, name.startsWith("throttled") ? 20 : 10]]) {
      using timers = fakeTimers();
      const action = (_item, _index, _list, next) => next(timers.time);
      const ended = calledBack((done) => loop([1, 2, 3], action, { delay }, done));
      await timers.advance(100);
      assert.deepEqual((await ended)[0], [[0], [gap], [2 * gap]]);
    }
  });

  test(`${name}() takes no items, and a great many synchronous ones`, async () => {
    assert.deepEqual(await calledBack((done) => loop([], echo, done)), [[], []]);
    const items = Array.from({ length: 100_000 }, (_, i) => i);
    const action = (item, _index, _list, next) => item === 0 ? setTimeout(next, 1) : next(item);
    const [results] = await calledBack((done) => loop(items, action, null, done));
    assert.deepEqual([results.length, results.at(-1)], [100_000, [99_999]]);
  });
}

test("fork() needs no arguments for its methods, and wraps a single one", async () => {
  assert.deepEqual((await calledBack((done) => fork([echo, echo], done)))[0], [[], []]);
  assert.deepEqual((await calledBack((done) => fork([echo, echo], ["a"], done)))[0], [["a"], []]);
  const [, [error]] = await calledBack((done) =>
    throttled_fork(1, [() => {}], { timeout: 1 }, done)
  );
  assert.ok(error instanceof TimeoutError);
  assert.throws(() => fork([echo, 3], () => {}), /"methods\[1\]" must be a function/);
  assert.throws(() => for_each_async(null, echo), /"list" must be an array/);
});

test("max_parallel is unlimited for 0, and 4 for what is not positive", () => {
  for (const [max, expected] of [[0, 9], [3, 3], ["2", 2], [-1, 4], [null, 4], ["lots", 4]]) {
    let started = 0;
    throttled_fork(max, Array(9).fill(() => started++), () => {});
    assert.equal(started, expected);
  }
});

test("a throttled fork keeps its limit and its order, however the calls end", () => {
  fc.assert(fc.property(fc.integer({ min: 1, max: 5 }), fc.array(fc.nat(7)), (limit, picks) => {
    const open = [];
    const outcomes = [];
    throttled_fork_for_each_async(limit, picks, (pick, index, _list, next) => {
      assert.ok(open.length < limit);
      if (pick === 0) next(index);
      else open.push(() => next(index));
    }, (results) => outcomes.push(results));
    for (let turn = 0; open.length > 0; turn++) {
      assert.equal(outcomes.length, 0);
      open.splice(picks[turn] % open.length, 1)[0]();
    }
    assert.deepEqual(outcomes, [picks.map((_, index) => [index])]);
  }));
});

test("procedure() makes a Sequencer", () => {
  assert.ok(AsyncUtil.procedure() instanceof Sequencer);
});
