import assert from "node:assert/strict";
import { test } from "node:test";
import { difference } from "../../array/difference.ts";
import { describeApi, readSnapshot } from "../../tools/api.ts";

const [released, current] = [readSnapshot(), describeApi()];

/** Whether `after` is the signature `before` with optional parameters added at its end. */
function addsOptional(before, after) {
  const end = before.lastIndexOf("): ");
  return end > 0 && after.startsWith(before.slice(0, end)) && after.endsWith(before.slice(end)) &&
    /^(, )?\w+\?: /.test(after.slice(end));
}

test("every released name and signature is still there", () => {
  const gone = difference(released, current)
    .filter((before) => !current.some((after) => addsOptional(before, after)));
  assert.deepEqual(gone, []);
});

test("a new parameter counts as an addition only if it is optional and comes last", () => {
  assert.ok(addsOptional("f(a: A): R", "f(a: A, b?: B): R"));
  for (const after of ["f(a: A, b: B): R", "f(a: A[], b?: B): R", "f(a: A, b?: B): S"]) {
    assert.ok(!addsOptional("f(a: A): R", after), after);
  }
});

test("the snapshot has every public name and signature (`deno task api` adds them)", () => {
  assert.ok(current.some((line) => line.startsWith("./array  function chunk<")));
  assert.deepEqual(difference(current, released), []);
});
