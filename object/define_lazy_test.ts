import assert from "node:assert/strict";
import { test } from "node:test";
import { defineLazy } from "./define_lazy.ts";

test("defineLazy() computes once, on a frozen object too", () => {
  for (const prepare of [(object) => object, Object.freeze]) {
    let runs = 0;
    const object = prepare(defineLazy({}, "value", () => ++runs));
    assert.deepEqual([runs, object.value, object.value], [0, 1, 1]);
  }
});

test("defineLazy() tries again after a throw, and lets an assignment win", () => {
  let runs = 0;
  const compute = () => ++runs === 1 ? assert.fail("not yet") : runs;
  const object = defineLazy({}, "value", compute, { enumerable: false });
  assert.throws(() => object.value, /not yet/);
  assert.deepEqual([object.value, Object.keys(object)], [2, []]);
  assert.equal(Object.assign(defineLazy({}, "value", compute), { value: 9 }).value, 9);
  assert.equal(runs, 2);
});

test("defineLazy() on a prototype gives each instance its own value", () => {
  const prototype = defineLazy({}, "double", function () {
    return this.n * 2;
  });
  assert.deepEqual([1, 2].map((n) => Object.assign(Object.create(prototype), { n }).double), [
    2,
    4,
  ]);
});
