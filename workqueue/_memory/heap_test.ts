import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../../tests/support/property.ts";
import { Heap } from "./heap.ts";

test("Heap agrees with a sorted array, whatever is added and deleted", () => {
  const steps = fc.array(fc.tuple(fc.nat(2), fc.nat(50)), { size: "large", maxLength: 150 });
  fc.assert(fc.property(steps, (steps) => {
    const heap = new Heap((a, b) => a.value - b.value);
    const model = [];
    for (const [kind, value] of steps) {
      if (kind > 0) heap.add(model[model.push({ value }) - 1]);
      else if (model.length > 0) heap.delete(model.splice(value % model.length, 1)[0]);
      assert.equal(heap.first?.value ?? Infinity, Math.min(...model.map((item) => item.value)));
    }
    assert.equal(heap.size, model.length);
    assert.deepEqual(new Set(heap.toArray()), new Set(model));
  }));
});
