import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { invariant as toolkitInvariant } from "es-toolkit";
import { fc } from "../tests/support/property.ts";
import { attempt } from "./attempt.ts";
import { invariant } from "./invariant.ts";

test("invariant() throws when and what es-toolkit's does", () => {
  const condition = fc.oneof(fc.falsy({ withBigInt: true }), fc.anything({ maxDepth: 1 }));
  const text = fc.string({ unit: "grapheme" });
  const message = fc.oneof(text, text.map((words) => new RangeError(words)));
  fc.assert(fc.property(condition, message, (...args) => {
    const [ours, theirs] = [invariant, toolkitInvariant].map((fn) => attempt(() => fn(...args)));
    assert.deepEqual([ours.ok, String(ours.error)], [theirs.ok, String(theirs.error)]);
  }));
});

test("invariant() calls a function for the message only on failure", () => {
  invariant(true, assert.fail);
  assert.throws(() => invariant(NaN, () => "No count"), { name: "Error", message: "No count" });
});

test("invariant() throws the very error that it is given, of any realm", () => {
  for (const error of [new TypeError("no"), runInNewContext("new Error('no')")]) {
    assert.throws(() => invariant(false, error), (thrown) => thrown === error);
  }
});

test("invariant() refuses a message of another type", () => {
  assert.throws(() => invariant(false), /"message" must be a string or an error, got undefined/);
  assert.throws(() => invariant(false, 404), TypeError);
});
