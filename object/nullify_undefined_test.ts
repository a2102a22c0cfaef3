import assert from "node:assert/strict";
import { test } from "node:test";
import { nullifyUndefined } from "./nullify_undefined.ts";

test("nullifyUndefined() replaces undefined at the top level of objects and arrays", () => {
  assert.deepEqual(nullifyUndefined({ a: undefined, b: 0, c: [undefined] }), {
    a: null,
    b: 0,
    c: [undefined],
  });
  assert.deepEqual(nullifyUndefined([undefined, 0]), [null, 0]);
});
