import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import guy, * as entry from "./mod.ts";

test("guy has the same members by name, by default and for require()", () => {
  const { default: _, "module.exports": required, ...named } = entry;
  assert.equal(required, guy);
  assert.deepEqual({ ...guy }, named);
  assert.equal(Object.keys(guy).join(" "), "props async cfg lft obj fs process");
  assert.ok([guy, ...Object.values(guy)].every(Object.isExtensible));
});

test("guy.nowait says that it was removed, but only when it is read", () => {
  assert.throws(() => guy.nowait, /"guy.nowait": it was removed/);
  assert.match(inspect(guy), /walk_lines/);
});
