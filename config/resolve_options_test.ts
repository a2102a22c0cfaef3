import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import { resolveOptions } from "./resolve_options.ts";

test("resolveOptions() fills in what is missing or undefined, at any depth", () => {
  const defaults = { a: 1, b: 1, c: 1, deep: { d: 1, list: [1, 2] } };
  const options = resolveOptions(defaults, { a: undefined, b: 0, c: null, deep: { list: [3] } });
  assert.deepEqual(options, { a: 1, b: 0, c: null, deep: { d: 1, list: [3] } });
  for (const given of [undefined, null]) {
    assert.deepEqual(resolveOptions(defaults, given), defaults);
  }
});

test("resolveOptions() freezes copies, through cycles, and leaves instances working", () => {
  class Counter {
    count = 0;
  }
  const given = { counter: new Counter(), deep: { list: [] } };
  given.deep.self = given.deep;
  const options = resolveOptions({}, given);
  assert.ok([options, options.deep.self, options.deep.list].every(Object.isFrozen));
  assert.ok(![given, given.deep, given.deep.list].some(Object.isFrozen));
  options.counter.count++;
  assert.equal(given.counter.count, 1);
});

test("resolveOptions() gives the schema's output, or its issues", () => {
  for (
    const schema of [
      z.object({ size: z.number(), unit: z.string().default("px") }),
      v.object({ size: v.number(), unit: v.optional(v.string(), "px") }),
    ]
  ) {
    assert.deepEqual(resolveOptions({ size: 1 }, { size: 2 }, schema), { size: 2, unit: "px" });
    assert.throws(() => resolveOptions({ size: 1 }, { size: "2" }, schema), {
      name: "ValidationError",
      message: /^Cannot resolve the options: size: /,
    });
  }
});

test("resolveOptions() refuses wrong arguments", () => {
  assert.throws(() => resolveOptions(null), { name: "TypeError", message: /"defaults"/ });
  assert.throws(() => resolveOptions({}, 5), { name: "TypeError", message: /"given"/ });
  assert.throws(() => resolveOptions({}, {}, null), { name: "TypeError", message: /"schema"/ });
});
