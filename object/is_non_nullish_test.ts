import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { isNonNullish } from "./is_non_nullish.ts";

test("isNonNullish() refuses only null and undefined, as es-toolkit does", () => {
  assert.deepEqual([0, null, "", undefined, NaN, false].filter(isNonNullish), [0, "", NaN, false]);
  fc.assert(
    fc.property(
      fc.anything(),
      (value) => assert.equal(isNonNullish(value), toolkit.isNotNil(value)),
    ),
  );
});
