import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { KeySet } from "./_key_set.ts";

test("KeySet agrees with Set", () => {
  const key = fc.oneof(
    fc.integer({ min: -2, max: 70 }),
    fc.constantFrom(-0, 0.5, NaN, 511, 512, 9599, 9600, 2 ** 31, 2 ** 32, "1", 1n, undefined),
  );
  fc.assert(
    fc.property(fc.array(key, { size: "medium" }), fc.constantFrom(0, 300), (keys, count) => {
      const [ours, model] = [new KeySet(count), new Set()];
      for (const key of keys) {
        assert.equal(ours.add(key), !model.has(key));
        model.add(key);
      }
    }),
  );
});
