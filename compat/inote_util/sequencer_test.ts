import assert from "node:assert/strict";
import { test } from "node:test";
import { Sequencer } from "./sequencer.ts";
import { calledBack, oldSubclass } from "./testdata/support.ts";

test("Sequencer passes results from run() through the steps to the callback, on every run", async () => {
  const chain = new Sequencer()
    .next((a, b, done) => setTimeout(done, 1, a + b, "x"))
    .then((sum, mark, done) => done(null, mark.repeat(sum)));
  assert.deepEqual(await calledBack((done) => void chain.run(1, 2, done)), [null, "xxx"]);
  assert.deepEqual(await calledBack((done) => void chain.run(1, 0, done)), [null, "x"]);
});

test("Sequencer.first() drops earlier steps, and last() and finally() add one and run", () => {
  for (const name of ["last", "finally"]) {
    const seen = [];
    const chain = new Sequencer().next(() => assert.fail("dropped"));
    const returned = chain.first((done) => done(1))[name](
      (n, done) => done(n + 1),
      (n) => seen.push(n),
    );
    assert.equal(returned, chain);
    assert.deepEqual(seen, [2]);
  }
});

test("Sequencer runs without steps or without a callback, and refuses a step that is none", () => {
  const seen = [];
  new Sequencer().run(5, (n) => seen.push(n));
  new Sequencer().last((done) => done(seen.push("step")));
  assert.deepEqual(seen, [5, "step"]);
  assert.throws(() => new Sequencer().next("step"), /"step" must be a function/);
});

test("Sequencer heeds only the first call of a step's callback", () => {
  const seen = [];
  new Sequencer().next((done) => [done("a"), done("b")]).run((value) => seen.push(value));
  assert.deepEqual(seen, ["a"]);
});

test("Sequencer runs a million synchronous steps", () => {
  const chain = new Sequencer();
  const step = (n, done) => done(n + 1);
  for (let i = 0; i < 1e6; i++) chain.next(step);
  let total;
  chain.run(0, (n) => total = n);
  assert.equal(total, 1e6);
});

test("Sequencer's methods work detached, with a subclass's overrides", () => {
  const seen = [];
  const Child = oldSubclass(Sequencer, {
    next(step) {
      seen.push("override");
      return Sequencer.prototype.next.call(this, step);
    },
  });
  const { then, run } = new Child();
  then((done) => done("result"));
  run((value) => seen.push(value));
  assert.deepEqual(seen, ["override", "result"]);
  assert.throws(() => Object.create(Sequencer.prototype).run(), /constructor has not run/);
});
