import assert from "node:assert/strict";
import { test } from "node:test";
import { difference } from "../../array/difference.ts";
import { describeApi, readSnapshot } from "../../tools/api.ts";

const [released, current] = [readSnapshot(), describeApi()];

test("every released name and signature is still there", () => {
  assert.deepEqual(difference(released, current), []);
});

test("the snapshot has every public name and signature (`deno task api` adds them)", () => {
  assert.ok(current.some((line) => line.startsWith("./array  function chunk<")));
  assert.deepEqual(difference(current, released), []);
});
