import assert from "node:assert/strict";
import { test } from "node:test";
import { smartJoin } from "./smart_join.ts";

test("smartJoin() places each separator, for any number of items", () => {
  const options = { separator: "-", first: ":", last: "&", before: "<", after: ">" };
  assert.deepEqual(
    [0, 1, 2, 3, 4].map((count) => smartJoin([1, 2, 3, 4].slice(0, count), options)),
    ["<>", "<1>", "<1:2>", "<1:2&3>", "<1:2-3&4>"],
  );
  assert.equal(smartJoin(["a", "b"], { last: " or " }), "a or b");
  assert.equal(smartJoin([0, null, false]), "0, , false");
});

test("smartJoin() refuses bad options", () => {
  assert.throws(() => smartJoin([], "-"), { name: "TypeError", message: /"options"/ });
  assert.throws(() => smartJoin([], { last: 1 }), { name: "TypeError", message: /"last"/ });
});
