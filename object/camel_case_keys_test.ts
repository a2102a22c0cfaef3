import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { innermost, nested } from "../tests/support/shapes.ts";
import { camelCaseKeys } from "./camel_case_keys.ts";
import { snakeCaseKeys } from "./snake_case_keys.ts";

test("camelCaseKeys() renames inside plain objects and arrays only", () => {
  const kept = [
    new Date(0),
    new Map([["a_b", 1]]),
    new (class {
      a_b = 1;
    })(),
  ];
  const { theList } = camelCaseKeys({ the_list: [[{ "Zip-CODE": "a_b" }], ...kept] });
  assert.deepEqual(theList[0], [{ zipCode: "a_b" }]);
  kept.forEach((item, index) => assert.equal(theList[index + 1], item));
  assert.deepEqual([null, NaN, "a_b", {}, []].map(camelCaseKeys), [null, NaN, "a_b", {}, []]);
});

test("camelCaseKeys() keeps sigils, numbers and keys without words", () => {
  const kept = { _id: 1, id: 2, $ref: 3, "": 4, "👍": 5, "1.5": 6, "-1": 7, constructor: 8 };
  assert.deepEqual(camelCaseKeys(kept), kept);
  assert.deepEqual(camelCaseKeys({ ["__proto__"]: { "𐐨_𐐨": 1, "a_e\u0301": 2 } }), {
    __proto: { "𐐨𐐀": 1, "aE\u0301": 2 },
  });
});

test("camelCaseKeys() refuses to lose a value", () => {
  assert.throws(
    () => camelCaseKeys([{ a_b: 1, aB: 2 }]),
    /^TypeError: .*the keys "a_b" and "aB" would both become "aB"/,
  );
});

test("camelCaseKeys() handles cycles, any depth and a million items", () => {
  const loop = {};
  loop.its_self = loop;
  const copy = camelCaseKeys(loop);
  assert.equal(copy.itsSelf, copy);
  assert.deepEqual(innermost(camelCaseKeys(nested({ a_b: 1 }))), { aB: 1 });
  assert.deepEqual(camelCaseKeys(Array.from({ length: 1e6 }, (_, a_b) => ({ a_b }))).at(-1), {
    aB: 999_999,
  });
});

test("camelCaseKeys() agrees with es-toolkit", () => {
  const key = fc.constantFrom("user_id", "FIRST_NAME", "zip-code", "XMLHttp", "é_à", "done");
  fc.assert(
    fc.property(
      fc.anything({ key }),
      (value) => assert.deepEqual(camelCaseKeys(value), toolkit.toCamelCaseKeys(value)),
    ),
  );
});

test("keep leaves a key as it is, and still converts the keys in its value", () => {
  const id = "0b9e-4f6a-Ab";
  const keep = (key) => key.includes("-");
  const [snake, camel] = [{ by_id: { [id]: { user_name: 1 } } }, {
    byId: { [id]: { userName: 1 } },
  }];
  assert.deepEqual(camelCaseKeys(snake, { keep }), camel);
  assert.deepEqual(snakeCaseKeys(camel, { keep }), snake);
  assert.deepEqual([{ a_b: 1 }].map(camelCaseKeys), [{ aB: 1 }]);
  assert.throws(() => camelCaseKeys({}, { keep: [id] }), /^TypeError: .*"keep" must be a function/);
});
