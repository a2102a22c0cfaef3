import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { createHash } from "node:crypto";
import { RandomUtil } from "./random_util.ts";

const { random_bytes, random_element, random_hex, random_string, random_value } = RandomUtil;
const { randomly_assign, seed_rng, set_rng, shuffle } = RandomUtil;
const seeded = () => seed_rng("quince");
const TEXTS = {
  "random_hex": "90fc5d4cd36118e08d6c905e",
  "random_numeric": "566350775963091487715796",
  "random_alphanumeric": "kdzntp3gvcvksojll465vtcn",
  "random_Alphanumeric": "zSSmxeQxVzpbJadZ5wLdcOP3",
  "random_alpha": "owwjofvoyoketefzcntffvvb",
  "random_ALPHA": "OWWJOFVOYOKETEFZCNTFFVVB",
  "random_Alpha": "oWOvyKTfcTfVFzuIhHnScglU",
  "random_string": "zSSmxeQxVzpbJadZ5wLdcOP3",
};

test("seed_rng() gives a fixed sequence, and leaves Math.random alone", () => {
  const { random } = Math;
  const rng = seeded();
  assert.deepEqual([rng(), rng()], [0.5663507759630914, 0.8771579601730797]);
  assert.notEqual(seed_rng()(), seed_rng()());
  assert.equal(Math.random, random);
});

test("seeded strings are fixed, with the count and generator in either order", () => {
  for (const [name, text] of Object.entries(TEXTS)) {
    const make = RandomUtil[name];
    assert.equal(make(24, seeded()), text);
    assert.equal(make(seeded(), 24), text);
    assert.equal(make(seeded()).slice(0, 24), text);
    assert.deepEqual([make().length, make(null, null).length, make(0), make(-1)], [32, 32, "", ""]);
  }
});

test("a long seeded base-36 string is the same on every engine", () => {
  const text = RandomUtil.random_alphanumeric(20_000, seeded());
  assert.equal(
    createHash("sha1").update(text).digest("hex"),
    "0692e1a34f87c73a1d58f54832dde4c600c396aa",
  );
});

test("random_string() draws whole characters from any alphabet", () => {
  assert.equal(random_string("aab🙂", 8, seeded()), "b🙂🙂aba🙂b");
  assert.match(random_string("01"), /^[01]{32}$/);
  assert.equal(random_string(["ab"], 2), "abab");
  assert.equal(random_string(null, 24, seeded()), TEXTS.random_string);
  assert.throws(() => random_string(""), /"alphabet" must be at least one character/);
});

test("a constant generator ends, and a broken one or an endless count is refused", () => {
  assert.equal(random_hex("3", () => 0), "000");
  assert.throws(() => random_hex(3, () => 1), /"rng\(\)" must be at least 0 and less than 1/);
  assert.throws(() => random_hex(Infinity), RangeError);
});

test("set_rng() changes the generator of every call that names none", () => {
  try {
    const rng = seeded();
    set_rng(rng);
    assert.equal(RandomUtil.rng, rng);
    assert.equal(random_hex(24), TEXTS.random_hex);
    RandomUtil.set_rn(() => 0.5);
    assert.deepEqual([random_value(), random_element([1, 2, 3])], [0.5, 2]);
    assert.notEqual(random_bytes(), random_bytes());
    assert.throws(() => set_rng("seed"), TypeError);
  } finally {
    set_rng();
  }
  assert.equal(RandomUtil.rng, Math.random);
});

test("random_bytes() takes the count and encoding in either order", () => {
  assert.match(random_bytes(), /^[\da-f]{64}$/);
  assert.match(random_bytes(3, "base64"), /^[\w+/]{4}$/);
  assert.match(random_bytes("base64", 3), /^[\w+/]{4}$/);
  assert.ok(Buffer.isBuffer(random_bytes("buffer")));
  assert.equal(random_bytes(5, "buffer").length, 5);
});

test("random_element() picks an item or an entry", () => {
  assert.equal(random_element(["p", "q"], () => 0.99), "q");
  assert.deepEqual(random_element({ p: 1, q: 2 }, () => 0.49), ["p", 1]);
  for (const empty of [[], {}, null]) assert.equal(random_element(empty), undefined);
});

test("random_value() takes no bound, a maximum, or two bounds in either order", () => {
  const bounds = [[], [8], [-8], [4, 8], [8, 4], [null, 8]];
  assert.deepEqual(bounds.map((args) => random_value(...args, () => 0.25)), [0.25, 2, -6, 5, 5, 2]);
});

test("randomly_assign() gives each id a fixed answer", () => {
  const ids = ["ann", "bob", "cy", "di", 7, "7"];
  assert.deepEqual(ids.map((id) => randomly_assign(id)), [false, false, true, true, false, true]);
  assert.deepEqual(ids.map((id) => randomly_assign(id, ["r", "g", "b"])), [
    "b",
    "b",
    "r",
    "r",
    "g",
    "r",
  ]);
  assert.ok(ids.every((id) => randomly_assign(id, 1) && !randomly_assign(id, 0)));
  const chosen = Array.from({ length: 1000 }, (_, id) => randomly_assign(id, 0.2)).filter(Boolean);
  assert.ok(chosen.length > 160 && chosen.length < 240);
});

test("randomly_assign() refuses a missing id and a bad share", () => {
  assert.throws(() => randomly_assign(null), /"id" must be given, got null/);
  for (const bad of [-0.1, 1.1, NaN, "0.5"]) {
    assert.throws(() => randomly_assign("ann", bad), /"categories" must be an array or a number/);
  }
});

test("shuffle() reorders the array itself", () => {
  const sorted = Array.from({ length: 30 }, (_, index) => index);
  const list = [...sorted];
  assert.equal(shuffle(list, seeded()), list);
  assert.notDeepEqual(list, sorted);
  assert.deepEqual(shuffle(list).sort((a, b) => a - b), sorted);
  assert.equal(shuffle(null), null);
});
