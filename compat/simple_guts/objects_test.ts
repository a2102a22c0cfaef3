import assert from "node:assert/strict";
import { test } from "node:test";
import { deepFreeze } from "../../object/deep_freeze.ts";
import { fc } from "../../tests/support/property.ts";
import createGuts from "./mod.ts";

const { extend, descend, drain, object } = createGuts();

test("extend() copies own properties from left to right into its target", () => {
  const target = { a: 1, b: 1, c: 1 };
  const heir = Object.assign(Object.create({ inherited: 1 }), { b: 2, c: 2 });
  assert.equal(extend(target, heir, null, undefined, false, "text", { c: undefined }), target);
  assert.deepEqual(target, { a: 1, b: 2, c: undefined });
});

test("extend() makes a target where there is none, and takes a function as one", () => {
  assert.deepEqual([extend(), extend(null, { a: 1 }), extend(true, undefined, { a: 1 })], [
    {},
    { a: 1 },
    { a: 1 },
  ]);
  assert.equal(extend(() => {}, { version: 2 }).version, 2);
  assert.throws(() => extend(7, {}), /"target" must be an object, null or undefined, got 7/);
});

test("extend() replaces nested objects unless it is deep", () => {
  const font = { size: 12 };
  assert.equal(extend({ font: { bold: true } }, { font }).font, font);
  assert.equal(extend(false, { font: { bold: true } }, { font }).font, font);
});

test("extend() merges one level, in place, when it is deep", () => {
  const font = { bold: true, color: { red: 1 } };
  const target = extend(true, { font }, { font: { size: 12, color: { blue: 1 } } });
  assert.equal(target.font, font);
  assert.deepEqual(font, { bold: true, size: 12, color: { blue: 1 } });
});

test("extend() merges no array, date, null or global object", () => {
  const source = { list: [9], day: new Date(5), gone: null, host: globalThis, own: { leak: 1 } };
  const target = { list: [1, 2], day: new Date(0), gone: {}, host: {}, own: globalThis };
  extend(true, target, source);
  for (const key of Object.keys(source)) assert.equal(target[key], source[key], key);
  assert.equal(globalThis.leak, undefined);
});

test("extend() ends on objects that refer to themselves", () => {
  const [a, b] = [{ name: "a" }, { name: "b" }];
  a.self = a;
  b.self = b;
  assert.equal(extend(true, a, b).name, "b");
});

test("extend() leaves alone what its target inherits", () => {
  const base = { font: { bold: true } };
  assert.deepEqual(extend(true, object(base), { font: { size: 9 } }).font, { bold: true, size: 9 });
  assert.deepEqual(base.font, { bold: true });
});

test("descend() combines objects into a new one", () => {
  const defaults = { width: 1, font: { bold: true } };
  assert.deepEqual(descend(defaults, null, { font: { size: 9 } }), { width: 1, font: { size: 9 } });
  assert.deepEqual(descend(false, defaults, { font: {} }).font, {});
  assert.deepEqual(descend(defaults), defaults);
  assert.notEqual(descend(defaults), defaults);
  assert.deepEqual(descend(), {});
});

test("descend() keeps the class of a nested object that it merges", () => {
  class Font {
    bold = true;
  }
  const { font } = descend(true, { font: new Font() }, { font: { size: 9 } }, { font: { x: 1 } });
  assert.deepEqual(font, Object.assign(new Font(), { size: 9, x: 1 }));
});

test("descend() changes no source when it is deep, and the last value wins", () => {
  const keyed = (value) => fc.dictionary(fc.constantFrom("a", "b", "__proto__"), value);
  fc.assert(fc.property(fc.array(keyed(keyed(fc.nat()))), (sources) => {
    const result = descend(true, ...deepFreeze(sources));
    for (const [key, merged] of Object.entries(result)) {
      const parts = sources.filter((source) => Object.hasOwn(source, key));
      const expected = Object.fromEntries(parts.flatMap((part) => Object.entries(part[key])));
      assert.deepEqual({ ...merged }, expected);
    }
    assert.deepEqual(Object.keys(result), [...new Set(sources.flatMap(Object.keys))]);
  }));
});

test("extend(), descend() and object() take __proto__ and constructor as data", () => {
  const source = JSON.parse('{"__proto__": {"x": 1}, "constructor": {"prototype": {"x": 1}}}');
  for (const result of [extend(true, {}, source), descend(source), object({}, source)]) {
    assert.deepEqual(Object.entries(result), Object.entries(source));
    assert.equal(result.x, undefined);
  }
  assert.equal({}.x, undefined);
});

test("drain() empties an object for all who hold it, but not its prototype", () => {
  const table = Object.assign(Object.create({ kept: 1 }), { a: 1, b: 2 });
  assert.equal(drain(table), table);
  assert.deepEqual([Object.keys(table), table.kept], [[], 1]);
  assert.deepEqual(drain([1, 2]), []);
  assert.deepEqual(Object.keys(drain(Object.assign(function () {}, { a: 1 }))), []);
  assert.deepEqual([drain(), drain(null)], [undefined, null]);
});

test("object() inherits live from its base, and adds shallow copies", () => {
  const base = { city: "Oslo", rank: 1 };
  const tags = { new: true };
  const heir = object(base, { rank: 2, tags: { old: true } }, null, { tags });
  base.city = "Bergen";
  assert.equal(Object.getPrototypeOf(heir), base);
  assert.deepEqual([heir.city, heir.rank, base.rank], ["Bergen", 2, 1]);
  assert.equal(heir.tags, tags);
  assert.deepEqual(Object.keys(object(base)), []);
});

test("object() overrides a frozen base, takes null, and refuses no base", () => {
  assert.equal(object(Object.freeze({ a: 1 }), { a: 2 }).a, 2);
  assert.equal(Object.getPrototypeOf(object(null)), null);
  assert.throws(() => object(), /"base" must be an object, got undefined/);
});
