import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { cartesianProduct } from "./cartesian_product.ts";

test("cartesianProduct() takes iterators, empty lists and no lists", () => {
  assert.deepEqual(cartesianProduct([1, 2], ["a", NaN].values()), [[1, "a"], [1, NaN], [2, "a"], [
    2,
    NaN,
  ]]);
  assert.deepEqual(cartesianProduct(...new Array(2000).fill([1, 2]), []), []);
  assert.deepEqual(cartesianProduct(), [[]]);
});

test("cartesianProduct() refuses what is no list, and a product too large to build", () => {
  assert.throws(() => cartesianProduct([], 5), /^TypeError: .*"lists\[1\]" .* got 5/);
  assert.throws(() => cartesianProduct(new Array(1e6), new Array(1e6)), { name: "LimitError" });
});

test("cartesianProduct() agrees with es-toolkit", () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(), { maxLength: 4 }), { maxLength: 4 }), (lists) => {
      assert.deepEqual(cartesianProduct(...lists), toolkit.cartesianProduct(...lists));
    }),
  );
});
