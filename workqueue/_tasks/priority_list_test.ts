import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../../tests/support/property.ts";
import { PriorityList } from "./priority_list.ts";

test("PriorityList agrees with a sorted array, wherever items are removed", () => {
  const step = fc.record({ priority: fc.integer({ min: -40, max: 40 }), pick: fc.nat() });
  fc.assert(fc.property(fc.array(step, { maxLength: 300, size: "max" }), (steps) => {
    const list = new PriorityList();
    const model = [];
    for (const { priority, pick } of steps) {
      if (pick % 3 === 0 && model.length > 0) list.remove(model.splice(pick % model.length, 1)[0]);
      else {
        const item = { priority };
        list.add(item);
        model.push(item);
      }
    }
    assert.equal(list.size, model.length);
    for (const item of model.sort((a, b) => b.priority - a.priority)) {
      assert.ok(list.peek() === item);
      list.remove(item);
    }
    assert.equal(list.peek(), undefined);
  }));
});

test("PriorityList sorts 50,000 distinct priorities", () => {
  const count = 50_000;
  const list = new PriorityList();
  for (let n = 0; n < count; n++) list.add({ priority: n * 7919 % count });
  for (let expected = count - 1; expected >= 0; expected--) {
    assert.equal(list.peek().priority, expected);
    list.remove(list.peek());
  }
});
