import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { fc } from "../../tests/support/property.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import {
  add_callback,
  async_for_each,
  async_for_loop,
  comparator,
  file_to_array,
  frequency_count,
  map_to_array,
  object_to_array,
  object_values,
  sort_by_key,
  sort_by_value,
  trim,
} from "./mod.ts";

const LIST = "# fruit\n pear \n\n \t\n\t# soft\nfig # dried\n; plum\n";

test("file_to_array() trims, and drops blank lines and whole-line comments", () => {
  using dir = tempDir({ list: LIST, empty: "" });
  for (const options of [undefined, null, {}, { trim: null, comment_char: undefined }]) {
    assert.deepEqual(file_to_array(dir.at("list"), options), ["pear", "fig # dried", "; plum"]);
  }
  assert.deepEqual(file_to_array(dir.at("empty")), []);
});

test("file_to_array() honours each option alone and all together", () => {
  using dir = tempDir({ list: LIST });
  const read = (options) => file_to_array(dir.at("list"), options).join("|");
  assert.equal(read({ strip_blanks: false }), "pear|||fig # dried|; plum");
  assert.equal(read({ trim: false }), " pear |fig # dried|; plum");
  assert.equal(read({ comment_char: ";" }), "# fruit|pear|# soft|fig # dried");
  assert.equal(read({ comment_char: "." }), "# fruit|pear|# soft|fig # dried|; plum");
  assert.equal(read({ comment_char: null }), "# fruit|pear|# soft|fig # dried|; plum");
  assert.equal(
    read({ strip_blanks: false, trim: false, comment_char: null }),
    "# fruit| pear || \t|\t# soft|fig # dried|; plum",
  );
});

test("file_to_array() reads files as editors save them", () => {
  const text = "\uFEFF# list\r\ncafé\r\n茶";
  using dir = tempDir({ "a é": text, b: Buffer.from(text, "utf16le"), c: "café\r茶\r" });
  for (const name of ["a é", "b", "c"]) {
    assert.deepEqual(file_to_array(dir.at(name), { trim: false }), ["café", "茶"]);
  }
});

test("file_to_array() reports a missing file and bytes that are not text", () => {
  using dir = tempDir({ latin: Buffer.from("café\n", "latin1") });
  assert.throws(() => file_to_array(dir.at("none")), { code: "ENOENT" });
  assert.throws(() => file_to_array(dir.at("latin")), /latin/);
});

test("trim() removes white space at the ends only, and passes nothing through", () => {
  assert.equal(trim("\f\r\n\v one \n\ttwo\t "), "one \n\ttwo");
  assert.deepEqual([trim(" "), trim(null), trim()], ["", null, undefined]);
  assert.throws(() => trim(5), /"text" must be a string, got 5/);
});

test("object_to_array(), map_to_array() and object_values() list own properties", () => {
  const object = { size: 2, run: test, ["__proto__"]: null };
  for (const list of [object_to_array, map_to_array]) {
    assert.deepEqual(list(object), [["size", 2], ["run", test], ["__proto__", null]]);
    assert.deepEqual([list(null), list(Object.create(object))], [[], []]);
  }
  assert.deepEqual([object_values(object), object_values()], [[2, test, null], []]);
});

test("frequency_count() counts items by their text", () => {
  const counts = frequency_count(["up", 1, "up", "1", null]);
  assert.deepEqual(counts, { up: 2, 1: 2, null: 1 });
  assert.equal(counts.down, undefined);
  assert.deepEqual([frequency_count([]), frequency_count(null)], [{}, {}]);
});

test("frequency_count() counts constructor and __proto__ like any other word", () => {
  const word = fc.constantFrom("constructor", "__proto__", "valueOf", "tea");
  fc.assert(fc.property(fc.array(word), (words) => {
    const counts = frequency_count(words);
    assert.equal(Object.getPrototypeOf(counts), Object.prototype);
    assert.deepEqual(
      Object.entries(counts),
      [...new Set(words)].map((key) => [key, words.filter((other) => other === key).length]),
    );
  }));
});

test("comparator() follows < and >", () => {
  assert.deepEqual([comparator(9, 10), comparator(10, 9), comparator(9, 9)], [-1, 1, 0]);
  assert.deepEqual(["b", "a", "C"].sort(comparator), ["C", "a", "b"]);
  assert.equal(comparator(new Date(2), new Date(1)), 1);
});

test("sort_by_value() and sort_by_key() order pairs, by any comparator", () => {
  const ages = { bo: 10, al: 100, Cy: 9 };
  const reversed = (a, b) => comparator(b, a);
  assert.deepEqual(sort_by_value(ages), [["Cy", 9], ["bo", 10], ["al", 100]]);
  assert.deepEqual(sort_by_value(ages, reversed), [["al", 100], ["bo", 10], ["Cy", 9]]);
  assert.deepEqual(sort_by_key(ages, null), [["Cy", 9], ["al", 100], ["bo", 10]]);
  assert.deepEqual(sort_by_key(ages, reversed), [["bo", 10], ["al", 100], ["Cy", 9]]);
  assert.deepEqual([sort_by_key(null), sort_by_value()], [[], []]);
});

test("async_for_loop() calls its five parts in the order of a for statement", async () => {
  const log = [];
  let n;
  await new Promise((resolve) =>
    async_for_loop(
      () => log.push("start") && (n = 0),
      () => log.push("test") && n < 2,
      (next) => setTimeout(() => log.push(n) && next()),
      () => log.push("step") && n++,
      () => log.push("end") && resolve(),
    )
  );
  assert.equal(log.join(" "), "start test 0 step test 1 step test end");
});

test("async_for_each() gives value, index, list and next, one item at a time", async () => {
  const list = ["x", "y"];
  const log = [];
  await new Promise((done) =>
    async_for_each(list, (value, index, whole, next) => {
      log.push([value, index, whole === list]);
      setTimeout(() => log.push("later") && next());
    }, done)
  );
  assert.deepEqual(log, [["x", 0, true], "later", ["y", 1, true], "later"]);
});

test("async_for_each() ends at once on an empty list, and needs no done", () => {
  const log = [];
  async_for_each([], assert.fail, (...args) => log.push(args));
  async_for_each([7], (value, _index, _list, next) => log.push(value) && next());
  assert.deepEqual(log, [[], 7]);
});

test("async_for_each() runs a million synchronous steps", () => {
  let sum = 0;
  let total;
  async_for_each(new Uint8Array(1_000_000).fill(1), (value, _index, _list, next) => {
    sum += value;
    next();
  }, () => total = sum);
  assert.equal(total, 1_000_000);
});

test("the loops refuse a bad argument before they run anything", () => {
  const { fail } = assert;
  assert.throws(() => async_for_loop(fail, fail, fail), /"increment" must be a function/);
  assert.throws(() => async_for_loop(fail, fail, fail, fail, 1), /"done" must be a function/);
  assert.throws(() => async_for_each(new Set([1]), fail), /"list" must be an array/);
  assert.throws(() => async_for_each([]), /"action" must be a function/);
});

test("add_callback() hands the result on synchronously, and keeps this", () => {
  const till = {
    base: 100,
    add: add_callback(function (...amounts) {
      return amounts.reduce((a, b) => a + b, this.base);
    }),
  };
  assert.deepEqual(till.add(1, 2, (...results) => results), [103]);
  assert.equal(till.add(String), "100");
});

test("add_callback() passes a throw on, and does not run without a callback", () => {
  assert.throws(() => add_callback(JSON.parse)("{", assert.fail), SyntaxError);
  assert.throws(() => add_callback(assert.fail)(1), /"callback" must be a function, got 1/);
  assert.throws(() => add_callback(), /"fn" must be a function/);
});

test("file_to_array() refuses a legacy code page, until its encoding is named", () => {
  using dir = tempDir({ names: Uint8Array.of(0x5a, 0x6f, 0xeb, 0x0a) });
  assert.throws(() => file_to_array(dir.at("names")), /"encoding"/);
  assert.deepEqual(file_to_array(dir.at("names"), { encoding: "windows-1252" }), ["Zoë"]);
});
