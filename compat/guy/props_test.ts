import assert from "node:assert/strict";
import { test } from "node:test";
import { props } from "./mod.ts";

const { def, hide, def_oneoff } = props;
const { getOwnPropertyDescriptor } = Object;

test("props.def() defines a property from a descriptor", () => {
  assert.deepEqual(def({}, "size", { enumerable: true, value: 3 }), { size: 3 });
  assert.equal(def({}, "size", { get: () => 4 }).size, 4);
});

test("props.hide() defines a read-only property that is not listed", () => {
  for (const name of ["pin", "__proto__", Symbol.iterator]) {
    assert.deepEqual(getOwnPropertyDescriptor(hide({}, name, 7), name), {
      value: 7,
      enumerable: false,
      writable: false,
      configurable: false,
    });
  }
  assert.deepEqual(Object.keys(hide({ pin: 1 }, "pin", 2)), []);
});

test("props.def_oneoff() computes a value once, when it is first read", () => {
  let runs = 0;
  const square = def_oneoff({ side: 3 }, "area", null, function () {
    runs++;
    return this.side ** 2;
  });
  assert.deepEqual([Object.keys(square), runs], [["side", "area"], 0]);
  assert.deepEqual([square.area, square.area, runs], [9, 9, 1]);
});

test("props.def_oneoff() gives the property the attributes in cfg", () => {
  for (const cfg of [{}, { enumerable: false }, { writable: false }, { configurable: false }]) {
    const holder = def_oneoff({}, "n", cfg, () => 1);
    assert.equal(Object.keys(holder).length, cfg.enumerable === false ? 0 : 1);
    assert.equal(holder.n, 1);
    assert.deepEqual(
      getOwnPropertyDescriptor(holder, "n"),
      { value: 1, enumerable: true, writable: true, configurable: true, ...cfg },
    );
  }
  assert.throws(() => def_oneoff({}, "n", { writable: false }, assert.fail).n = 2, TypeError);
  assert.equal(Object.assign(def_oneoff({}, "n", {}, assert.fail), { n: 2 }).n, 2);
});

test("props.def_oneoff() works on a prototype and on an object frozen later", () => {
  let runs = 0;
  const prototype = def_oneoff({}, "id", {}, () => ++runs);
  const [a, b] = [Object.create(prototype), Object.freeze(Object.create(prototype))];
  assert.deepEqual([a.id, b.id, a.id, b.id], [1, 2, 1, 2]);
});
