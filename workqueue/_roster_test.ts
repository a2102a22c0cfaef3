import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { Roster } from "./_roster.ts";

test("Roster acts as a Set does, even when a place is deleted twice", () => {
  const step = fc.oneof(fc.constantFrom("add", "add", "add", "clear"), fc.nat());
  const property = fc.property(fc.array(step, { size: "medium" }), (steps) => {
    const roster = new Roster();
    const model = new Set();
    const places = [];
    for (const step of steps) {
      if (step === "add") {
        model.add(places.length);
        places.push(roster.add(places.length));
      } else if (step === "clear") {
        assert.deepEqual(roster.clear(), [...model]);
        model.clear();
      } else if (places.length > 0) {
        roster.delete(places[step % places.length]);
        model.delete(step % places.length);
      }
      assert.deepEqual(roster.toArray(), [...model]);
      assert.equal(roster.isEmpty, model.size === 0);
    }
  });
  fc.assert(property);
});
