import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { LinkedList } from "./linked_list.ts";

test("LinkedList acts as a Set does, even when a place is deleted twice", () => {
  const step = fc.oneof(fc.constantFrom("add", "add", "add", "clear"), fc.nat());
  const property = fc.property(fc.array(step, { size: "medium" }), (steps) => {
    const list = new LinkedList();
    const model = new Set();
    const places = [];
    for (const step of steps) {
      if (step === "add") {
        model.add(places.length);
        places.push(list.add(places.length));
      } else if (step === "clear") {
        assert.deepEqual(list.clear(), [...model]);
        model.clear();
      } else if (places.length > 0) {
        list.delete(places[step % places.length]);
        model.delete(step % places.length);
      }
      assert.deepEqual(list.toArray(), [...model]);
      assert.equal(list.isEmpty, model.size === 0);
    }
  });
  fc.assert(property);
});
