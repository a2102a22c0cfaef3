import assert from "node:assert/strict";
import { test } from "node:test";
import { applyDiff } from "./apply_diff.ts";
import { deepClone } from "./deep_clone.ts";
import { deepEqual } from "./deep_equal.ts";
import { deepFreeze } from "./deep_freeze.ts";
import { deepMerge } from "./deep_merge.ts";
import { deepMergeWith } from "./deep_merge_with.ts";
import { diff } from "./diff.ts";
import { update } from "./update.ts";

class Amount {
  #value;
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
  plus(other) {
    return new this.constructor(this.#value + other.#value);
  }
}
class Json extends Amount {
  toJSON() {
    return { value: this.value };
  }
}
class Valued extends Amount {
  valueOf() {
    return this.value;
  }
}
class Printed extends Amount {
  valueOf() {
    throw new TypeError("Use compare()");
  }
  toString() {
    return `${this.value}`;
  }
}
class Tagged extends Json {
  get [Symbol.toStringTag]() {
    return "Tagged";
  }
}

/** A class with private fields, as compiled for older runtimes. */
const values = new WeakMap();
class Compiled {
  constructor(value) {
    values.set(this, value);
  }
  get value() {
    return values.get(this);
  }
  plus(other) {
    return new Compiled(this.value + other.value);
  }
  toJSON() {
    return this.value;
  }
}

const SHOWING = [Json, Valued, Printed, Tagged, Compiled];

test("deepEqual() and diff() go by what an instance without properties shows", () => {
  for (const Class of SHOWING) {
    const [one, two] = [new Class(1), new Class(2)];
    assert.equal(deepEqual(one, two), false, Class.name);
    assert.equal(deepEqual(one, new Class(1)), true, Class.name);
    assert.equal(deepEqual(new Set([one, two]), new Set([new Class(2), new Class(1)])), true);
    assert.equal(deepEqual(new Set([one]), new Set([two]), { nullishEqual: true }), false);
    assert.deepEqual(diff({ price: one }, { price: new Class(1) }), []);
    assert.equal(applyDiff({ price: one }, diff({ price: one }, { price: two })).price, two);
    const { list } = deepMergeWith({ arrays: "unique" }, { list: [one] }, {
      list: [new Class(1), two],
    });
    assert.deepEqual(list.map((item) => item.value), [1, 2]);
  }
  assert.equal(deepEqual(new Json(1), new Tagged(1)), false);
});

test("deepEqual() follows a cycle through toJSON", () => {
  const loop = (label) => {
    const content = { label };
    return content.self = new Json(content);
  };
  assert.equal(deepEqual(loop("a"), loop("a")), true);
  assert.equal(deepEqual(loop("a"), loop("b")), false);
});

test("deepEqual() asks no instance that has properties, and takes empty ones as equal", () => {
  class Point {
    x = 1;
    toJSON() {
      return Math.random();
    }
  }
  class Marker {}
  assert.equal(deepEqual(new Point(), new Point()), true);
  assert.equal(deepEqual(new Marker(), new Marker()), true);
  assert.equal(deepEqual(new WeakMap(), new WeakMap()), false);
});

test("copying, merging and freezing keep such an instance working", () => {
  for (const Class of [Amount, ...SHOWING]) {
    const price = new Class(1);
    assert.equal(deepClone({ price }).price, price);
    assert.equal(deepClone([price], { clone() {} })[0], price);
    assert.equal(deepMerge({ price: new Class(2) }, { price }).price, price);
    assert.equal(deepFreeze({ price }).price.plus(price).value, 2);
  }
  const inheriting = Object.create({ fallback: 1 });
  assert.notEqual(deepClone(inheriting), inheriting);
});

test("update() lets a recipe use and replace such an instance", () => {
  for (const Class of [Amount, ...SHOWING]) {
    const base = { price: new Class(1), fees: new Map([["post", new Class(2)]]) };
    const next = update(base, (draft) => {
      draft.price = draft.price.plus(draft.fees.get("post"));
    });
    assert.deepEqual([base.price.value, next.price.value], [1, 3], Class.name);
    assert.equal(next.fees, base.fees);
  }
});

test("update() drafts an instance that is merely empty", () => {
  class Bag {
    put(item) {
      this.item = item;
    }
    toJSON() {
      return { ...this };
    }
  }
  const base = { bag: new Bag() };
  const next = update(base, (draft) => draft.bag.put(1));
  assert.deepEqual([base.bag.item, next.bag.item], [undefined, 1]);
});
