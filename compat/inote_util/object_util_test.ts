import assert from "node:assert/strict";
import { test } from "node:test";
import { MapUtil, ObjectUtil } from "./object_util.ts";

const { deep_clone, deep_equal, deep_merge, diff_json, flatten_map, merge } = ObjectUtil;
const { get_funky_json_path, get_json_path, object_array_to_map } = ObjectUtil;
const { remove_falsey, remove_null, shallow_clone } = ObjectUtil;

class Point {
  x = 1;
  y = null;
}

test("MapUtil is ObjectUtil", () => assert.equal(MapUtil, ObjectUtil));

test("get_json_path() takes keys one by one or as an array, and never splits them", () => {
  const json = { "a.b": [{ on: false }] };
  assert.equal(get_json_path(json, "a.b", 0, "on"), false);
  assert.equal(get_json_path(json, ["a.b", 0, "on"]), false);
  assert.equal(get_json_path(json), json);
  for (const key of ["a", "constructor", undefined]) assert.equal(get_json_path(json, key), null);
  assert.equal(get_json_path(undefined, "a"), null);
});

test("get_funky_json_path() sees through attributes and text nodes", () => {
  for (const item of [{ id: 0 }, { "@id": 0 }, { id: { $: 0 } }]) {
    assert.equal(get_funky_json_path({ item }, "item", "id"), 0);
    assert.equal(get_funky_json_path({ item }, ["item", "name"]), null);
  }
});

test("deep_equal() takes null, undefined and a missing field for the same", () => {
  assert.equal(deep_equal({ p: [undefined], q: null }, { p: [null], r: undefined }), true);
  assert.equal(deep_equal(Object.assign(Object.create(null), { p: 1 }), { p: 1 }), true);
  assert.equal(ObjectUtil.deep_equals({ p: 0 }, {}), false);
  assert.equal(deep_equal([null], []), false);
});

test("is_true_object() accepts every object but an array", () => {
  const values = [new Point(), new Date(), [], null, () => {}, 1];
  assert.deepEqual(values.filter(ObjectUtil.is_true_object), values.slice(0, 2));
});

test("diff_json() marks what was added, changed and deleted", () => {
  const before = { same: [{ n: null }], list: [1], at: new Date(1), in: { gone: 0, came: null } };
  const after = { same: [{}], list: [1, 2], at: new Date(2), in: { came: {} }, none: null };
  assert.deepEqual(diff_json(before, after), { list: "c", at: "c", in: { gone: "d", came: "a" } });
  assert.equal(diff_json(before, deep_clone(before)), undefined);
  assert.equal(ObjectUtil.json_diff({}, []), "c");
  assert.deepEqual(diff_json({}, { constructor: 1 }), { constructor: "a" });
});

test("flatten_map() joins keys, and leaves arrays whole", () => {
  assert.deepEqual(flatten_map({ p: { q: [{ r: 1 }] }, s: 0 }), { "p.q": [{ r: 1 }], s: 0 });
  assert.deepEqual(flatten_map({ p: { q: 1 } }, "__"), { p__q: 1 });
  assert.deepEqual(flatten_map(null), {});
});

test("remove_null() and remove_falsey() copy, and go deep on request", () => {
  const at = new Date(0);
  const data = { n: null, zero: 0, off: "off", at, list: [undefined, "", { n: null }] };
  assert.deepEqual(remove_null(data), { zero: 0, off: "off", at, list: data.list });
  assert.deepEqual(remove_null(data, true), { zero: 0, off: "off", at, list: ["", {}] });
  assert.deepEqual(remove_falsey(data), { off: "off", at, list: data.list });
  assert.deepEqual(remove_falsey(data, true), { off: "off", at, list: [{}] });
  assert.equal(data.list.length, 3);
  assert.deepEqual(remove_null(new Point()), { x: 1 });
  assert.deepEqual([0, at, undefined].map((value) => remove_null(value)), [0, at, null]);
  assert.deepEqual(["", at, 2].map((value) => remove_falsey(value)), [null, at, 2]);
});

test("merge() and deep_merge() take arguments or one array, and change no input", () => {
  const maps = [{ db: { host: "h" }, tags: [1, 2] }, undefined, false, {
    db: { port: 1 },
    tags: [],
  }];
  for (const args of [maps, [maps]]) {
    assert.deepEqual(merge(...args), { db: { port: 1 }, tags: [] });
    assert.deepEqual(deep_merge(...args), { db: { host: "h", port: 1 }, tags: [] });
  }
  assert.deepEqual(maps[0], { db: { host: "h" }, tags: [1, 2] });
  assert.deepEqual(deep_merge({ y: { z: 1 } }, new Point()), { x: 1, y: null });
  assert.deepEqual(deep_merge(), {});
});

test("shallow_clone() shares what is nested, and deep_clone() nothing", () => {
  for (const value of [{ 0: {} }, [{}]]) {
    assert.deepEqual(shallow_clone(value), value);
    assert.notEqual(shallow_clone(value), value);
    assert.equal(shallow_clone(value)[0], value[0]);
    assert.notEqual(deep_clone(value)[0], value[0]);
  }
  for (const value of [new Point(), new Date(3), "text", null, { text: "t" }]) {
    assert.deepEqual(shallow_clone(value), value);
    assert.deepEqual(deep_clone(value), value);
  }
});

test("object_array_to_map() has four ways with duplicates", () => {
  const rows = [{ id: 1, p: 1 }, { id: 2 }, { id: "1", q: 2 }];
  const first = (duplicates) => object_array_to_map(rows, "id", { duplicates })[1];
  assert.deepEqual(object_array_to_map(rows, "id"), { 1: rows[2], 2: rows[1] });
  assert.equal(first("overwrite"), rows[2]);
  assert.equal(first("skip"), rows[0]);
  assert.deepEqual(first("merge"), { id: "1", p: 1, q: 2 });
  assert.deepEqual(
    object_array_to_map(rows, "id", { duplicates: "stack", transform: (id) => `#${id}` }),
    { "#1": [rows[0], rows[2]], "#2": rows[1] },
  );
  assert.throws(() => first("keep"), /"duplicates" must be one of/);
});

test("__proto__ is a key like any other", () => {
  const json = '{"__proto__":{"admin":true}}';
  for (const copy of [merge, deep_merge, shallow_clone, deep_clone, remove_null, remove_falsey]) {
    assert.equal(JSON.stringify(copy(JSON.parse(json))), json);
  }
  assert.equal(JSON.stringify(diff_json({}, JSON.parse(json))), '{"__proto__":"a"}');
  assert.deepEqual(Object.keys(object_array_to_map([{ id: "__proto__" }], "id")), ["__proto__"]);
  assert.equal({}.admin, undefined);
});
