import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { anyValue, DEPTH, doubled, innermost, nested } from "../tests/support/shapes.ts";
import { deepClone } from "./deep_clone.ts";

test("deepClone() agrees with structuredClone", () => {
  fc.assert(
    fc.property(anyValue, (value) => assert.deepEqual(deepClone(value), structuredClone(value))),
  );
});

test("deepClone() gives new objects of the same class", () => {
  class Stack extends Array {}
  class Registry extends Map {
    label = { text: "x" };
  }
  for (
    const value of [
      new Date(5),
      /a/gi,
      Object("text"),
      Object(1n),
      Uint8Array.of(1).buffer,
      Float32Array.of(1.5),
      Stack.of({ a: 1 }),
      new Registry([[{ k: 1 }, { v: 1 }]]),
      Object.assign(Object.create(null), { a: [1] }),
    ]
  ) {
    const copy = deepClone(value);
    assert.notEqual(copy, value);
    assert.equal(Object.getPrototypeOf(copy), Object.getPrototypeOf(value));
    assert.deepEqual(copy, value);
  }
  const stack = Stack.of({});
  assert.notEqual(deepClone(stack)[0], stack[0]);
});

test("deepClone() gives URLs that change on their own", () => {
  const url = new URL("https://example.com/?a=1");
  const copy = deepClone({ url, query: url.searchParams });
  copy.url.searchParams.set("a", "2");
  copy.query.set("a", "3");
  assert.deepEqual([url.search, copy.url.search, `${copy.query}`], ["?a=1", "?a=2", "a=3"]);
});

test("deepClone() gives a view its own memory, with just its bytes", () => {
  const view = new DataView(Uint8Array.of(10, 20, 30).buffer, 1, 1);
  const copy = deepClone(view);
  view.setUint8(0, 99);
  assert.deepEqual([copy.byteLength, copy.buffer.byteLength, copy.getUint8(0)], [1, 1, 20]);
});

test("deepClone() keeps all that an error carries", () => {
  const error = Object.assign(new RangeError("far", { cause: { at: 1 } }), { code: "E" });
  const copy = deepClone(error);
  assert.ok(copy instanceof RangeError);
  assert.deepEqual([copy.message, copy.stack, copy.cause], ["far", error.stack, { at: 1 }]);
  assert.notEqual(copy.cause, error.cause);
  assert.deepEqual(Object.keys(copy), ["code"]);
  const abort = deepClone(new DOMException("stop", "AbortError"));
  assert.deepEqual([abort.name, abort.message], ["AbortError", "stop"]);
});

test("deepClone() runs no constructor or setter of a class", () => {
  class Guarded {
    set value(_) {
      throw new Error("setter ran");
    }
  }
  const value = Object.defineProperty(new Guarded(), "value", { value: [1], enumerable: true });
  assert.deepEqual(deepClone(value).value, [1]);
});

test("deepClone() keeps symbol keys, holes, and __proto__ as data", () => {
  const key = Symbol("key");
  const value = Object.assign(JSON.parse('{"__proto__": {"a": 1}}'), {
    [key]: [1],
    holes: Array(2),
  });
  const copy = deepClone(value);
  assert.deepEqual(copy, value);
  assert.notEqual(copy[key], value[key]);
  assert.equal(copy.a, undefined);
});

test("deepClone() shares what cannot be copied, and thaws what is frozen", () => {
  const value = Object.freeze({ fn() {}, promise: Promise.resolve(), weak: new WeakMap() });
  const copy = deepClone(value);
  for (const key of Object.keys(value)) assert.equal(copy[key], value[key]);
  assert.ok(!Object.isFrozen(copy));
});

test("deepClone() keeps cycles and shared references", () => {
  const value = { set: new Set(), pair: doubled({}) };
  value.set.add(value);
  const copy = deepClone(value);
  assert.ok(copy.set.has(copy));
  assert.ok(copy.pair[0] === copy.pair[1] && copy.pair[0] !== value.pair[0]);
});

test("deepClone() handles 100,000 levels", () => {
  const leaf = { a: 1 };
  const copy = innermost(deepClone(nested(leaf)));
  assert.deepEqual(copy, leaf);
  assert.notEqual(copy, leaf);
  let map = deepClone(nested("end", (next) => new Map([[0, next]])));
  for (let level = 0; level < DEPTH; level++) map = map.get(0);
  assert.equal(map, "end");
});

test("deepClone() keeps the prototype, order and shared references of large data", () => {
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id }));
  const table = Object.fromEntries([
    ["__proto__", rows[0]],
    ...rows.map((row) => [`k${row.id}`, row]),
  ]);
  const copy = deepClone({ rows, table });
  assert.equal(Object.getPrototypeOf(copy.table), Object.prototype);
  assert.deepEqual(Object.keys(copy.table), Object.keys(table));
  assert.ok(copy.rows.every((row, id) => row !== rows[id] && row === copy.table[`k${id}`]));
});

test("deepClone() uses what clone gives, and asks once for each object", () => {
  const date = new Date(5);
  let asked = 0;
  const clone = (value) => value === date ? (asked++, null) : value === "secret" ? "" : undefined;
  const value = { ["__proto__"]: date, list: [date, "secret"], map: new Map([["secret", date]]) };
  assert.deepEqual(deepClone(value, { clone }), {
    ["__proto__"]: null,
    list: [null, ""],
    map: new Map([["", null]]),
  });
  assert.equal(asked, 1);
  assert.equal(deepClone("secret", { clone }), "");
  assert.throws(() => deepClone({}, { clone: 5 }), /^TypeError: .*"clone" .* got 5/);
});

test("deepClone() copies as usual what clone declines", () => {
  const options = { clone() {} };
  fc.assert(fc.property(anyValue, (value) => assert.deepEqual(deepClone(value, options), value)));
  const loop = {};
  loop.self = loop;
  const copy = deepClone(loop, options);
  assert.ok(copy !== loop && copy.self === copy);
  assert.equal(innermost(deepClone(nested("end"), options)), "end");
});

test("deepClone() serves as the callback of map()", () => {
  assert.deepEqual([{ a: 1 }, { a: 2 }].map(deepClone), [{ a: 1 }, { a: 2 }]);
});

test("deepClone() with clone agrees with es-toolkit's cloneDeepWith()", () => {
  const clone = (value) => typeof value === "number" ? `${value}` : undefined;
  fc.assert(fc.property(fc.anything({ key: fc.constantFrom("a", "b") }), (value) => {
    assert.deepEqual(deepClone(value, { clone }), toolkit.cloneDeepWith(value, clone));
  }));
});

test("deepClone() reads each getter once, and copies below symbol keys, in objects of any size", () => {
  const [shown, hidden] = [Symbol("shown"), Symbol("hidden")];
  for (const size of [0, 20, 100]) {
    let reads = 0;
    const getter = { enumerable: true, get: () => ({ read: ++reads }) };
    const source = Object.fromEntries(Array.from({ length: size }, (_, n) => [`k${n}`, n]));
    const inner = {};
    Object.defineProperties(source, {
      a: getter,
      [Symbol.for("b")]: getter,
      [shown]: { enumerable: true, value: inner },
      [hidden]: { value: 1 },
    });
    const copy = deepClone(source);
    assert.deepEqual([reads, copy.a, copy[shown], hidden in copy], [2, { read: 1 }, {}, false]);
    assert.notEqual(copy[shown], inner);
  }
});
