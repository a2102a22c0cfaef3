import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { chainComparators, compareBy, compareValues, descending } from "./mod.ts";

const VALUES = fc.oneof(
  fc.anything({ withBigInt: true, withDate: true, maxDepth: 2 }),
  fc.constantFrom(null, undefined, NaN, 0, -0, 1, 1n, "1", true, [], [NaN], new Date(NaN)),
  fc.string({ unit: fc.constantFrom(..."aAbkK\u212aäİ_"), maxLength: 3 }),
);

const COMPARATORS = {
  compareValues,
  compareBy: compareBy((value) => value, { locale: "de" }),
  descending: descending(),
  chainComparators: chainComparators(compareBy("length"), descending()),
};

for (const [name, compare] of Object.entries(COMPARATORS)) {
  test(`${name}() is a total order over mixed types`, () => {
    fc.assert(fc.property(fc.array(VALUES, { minLength: 10, maxLength: 10 }), (values) => {
      for (const a of values) {
        for (const b of values) {
          assert.equal(Math.sign(compare(a, b)) + Math.sign(compare(b, a)), 0);
          if (compare(a, b) > 0) continue;
          for (const c of values) assert.ok(compare(b, c) > 0 || compare(a, c) <= 0);
        }
      }
    }));
  });
}
