import assert from "node:assert/strict";
import { test } from "node:test";
import { CircuitOpenError } from "../errors/circuit_open_error.ts";
import { fakeClock } from "../tests/support/fake_clock.ts";
import { CircuitBreaker } from "./circuit_breaker.ts";
import { defer } from "./defer.ts";

const down = new Error("down");
const fail = (breaker) => assert.rejects(breaker.run(() => Promise.reject(down)), down);

test("CircuitBreaker opens after failures in a row, and then makes no call", async () => {
  using clock = fakeClock();
  const breaker = new CircuitBreaker({ failures: 2, resetAfter: 100 });
  await fail(breaker);
  assert.equal(await breaker.run(() => "up"), "up");
  await assert.rejects(breaker.run(() => JSON.parse("{")), SyntaxError);
  assert.equal(breaker.state, "closed");
  await fail(breaker);
  clock.time = 40;
  assert.equal(breaker.state, "open");
  const error = await breaker.run(assert.fail).catch((error) => error);
  assert.ok(error instanceof CircuitOpenError);
  assert.deepEqual([error.retryAfter, error.cause], [60, down]);
  assert.equal(error.message, "Cannot make a call: the circuit is open for another 60 ms");
});

test("CircuitBreaker lets one trial through, whose outcome decides", async () => {
  using clock = fakeClock();
  const breaker = new CircuitBreaker({ failures: 2, resetAfter: 100 });
  await Promise.all([fail(breaker), fail(breaker)]);
  clock.time = 100;
  assert.equal(breaker.state, "half-open");
  await fail(breaker);
  clock.time = 199;
  assert.equal(breaker.state, "open");
  clock.time = 200;
  const work = defer();
  const trial = breaker.run(() => work.promise);
  await assert.rejects(breaker.run(assert.fail), { name: "CircuitOpenError", retryAfter: 0 });
  work.resolve();
  await trial;
  await fail(breaker);
  assert.equal(breaker.state, "closed");
});

test("CircuitBreaker is not moved by calls from before it opened", async () => {
  using clock = fakeClock();
  const breaker = new CircuitBreaker({ failures: 1, resetAfter: 100 });
  const old = [defer(), defer(), defer()];
  const calls = old.map(({ promise }) => breaker.run(() => promise).catch(() => {}));
  await fail(breaker);
  clock.time = 99;
  old[0].resolve();
  old[1].reject(down);
  await Promise.all(calls.slice(0, 2));
  assert.equal(breaker.state, "open");
  clock.time = 100;
  await breaker.run(() => {});
  old[2].reject(down);
  await calls[2];
  assert.equal(breaker.state, "closed");
});

test("CircuitBreaker counts an abort neither way, and frees the place of the trial", async () => {
  const breaker = new CircuitBreaker({ failures: 1, resetAfter: 0 });
  for (const state of ["closed", "half-open"]) {
    const controller = new AbortController();
    const { signal } = controller;
    let given;
    const call = breaker.run((signal) => new Promise(() => given = signal), { signal });
    controller.abort("stop");
    await assert.rejects(call, (reason) => reason === "stop");
    await assert.rejects(breaker.run(assert.fail, { signal }), (reason) => reason === "stop");
    assert.deepEqual([breaker.state, given.aborted], [state, true]);
    await fail(breaker);
  }
});

test("CircuitBreaker asks isFailure, and survives one that throws", async () => {
  let isFailure = () => true;
  const options = { failures: 1, resetAfter: 0, isFailure: (error) => isFailure(error) };
  const breaker = new CircuitBreaker(options);
  await fail(breaker);
  isFailure = () => JSON.parse("{");
  await assert.rejects(breaker.run(() => Promise.reject(down)), SyntaxError);
  isFailure = (error) => error !== down;
  await fail(breaker);
  assert.equal(breaker.state, "closed");
});

test("CircuitBreaker stays open for 30 days or for ever", async () => {
  using clock = fakeClock();
  for (const resetAfter of [30 * 86_400_000, Infinity]) {
    const breaker = new CircuitBreaker({ failures: 1, resetAfter });
    await fail(breaker);
    clock.time += 29 * 86_400_000;
    assert.equal(breaker.state, "open");
  }
});

test("CircuitBreaker refuses wrong arguments, which are no failures", async () => {
  const good = { failures: 1, resetAfter: 1 };
  for (const [name, value] of Object.entries({ failures: 0, resetAfter: NaN, isFailure: 1 })) {
    const message = new RegExp(`"${name}".*got ${value}`);
    assert.throws(() => new CircuitBreaker({ ...good, [name]: value }), message);
  }
  const breaker = new CircuitBreaker(good);
  await assert.rejects(breaker.run(5), /"fn" must be a function, got 5/);
  assert.equal(breaker.state, "closed");
});

test("CircuitBreaker runs on the clock that it is given, even when that is put back", async () => {
  let time = 3_600_000;
  const breaker = new CircuitBreaker({ failures: 1, resetAfter: 60_000, now: () => time });
  await assert.rejects(breaker.run(assert.fail));
  time = 0;
  await assert.rejects(breaker.run(assert.fail), { retryAfter: 60_000 });
  time = 60_000;
  assert.equal(breaker.state, "half-open");
  assert.throws(() => new CircuitBreaker({ failures: 1, resetAfter: 1, now: 0 }), /"now" must be/);
});
