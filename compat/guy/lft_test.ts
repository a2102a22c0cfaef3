import assert from "node:assert/strict";
import { test } from "node:test";
import { lft } from "./mod.ts";

const { freeze, lets } = lft;

test("lft.freeze() freezes in place, through nesting and cycles", () => {
  const tree = { branches: [{}], bytes: Uint8Array.of(1) };
  tree.branches[0].root = tree;
  assert.equal(freeze(tree), tree);
  assert.ok([tree, tree.branches, tree.branches[0]].every(Object.isFrozen));
  assert.deepEqual([freeze(1), freeze(null)], [1, null]);
});

test("lft.lets() edits a copy of a frozen value, and freezes that", () => {
  class Cart {
    items = [{ count: 1 }];
    owner = "Ada";
  }
  const before = freeze(new Cart());
  const after = lets(before, (draft) => {
    draft.items[0].count++;
    delete draft.owner;
    return draft.items.push({ count: 9 });
  });
  assert.deepEqual(before, new Cart());
  assert.deepEqual({ ...after }, { items: [{ count: 2 }, { count: 9 }] });
  assert.ok(after instanceof Cart && [after, after.items, ...after.items].every(Object.isFrozen));
});

test("lft.lets() needs no function, and freezes no part of the original", () => {
  const original = { list: [1] };
  const copy = lets(original);
  assert.deepEqual(copy, original);
  assert.deepEqual([copy.list, original.list, original].map(Object.isFrozen), [true, false, false]);
  assert.throws(() => lets({}, { list: [] }), /"modify" must be a function/);
});
