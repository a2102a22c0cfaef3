import assert from "node:assert/strict";
import { test } from "node:test";
import { getPath } from "./get_path.ts";

test("getPath() follows dotted, bracketed and listed keys", () => {
  const value = { a: [{ b: 0 }], "x.y": 1 };
  for (const path of ["a.0.b", "a[0].b", ["a", 0, "b"]]) assert.equal(getPath(value, path, 9), 0);
  assert.equal(getPath(value, ["x.y"]), 1);
  assert.equal(getPath([[5]], "[0][0]"), 5);
  assert.equal(getPath(value, ""), value);
});

test("getPath() falls back for undefined, and not for null", () => {
  assert.equal(getPath({ a: null }, "a", 9), null);
  assert.equal(getPath({ a: null }, "a.b", 9), 9);
  assert.equal(getPath(undefined, "a", 9), 9);
});

test("getPath() reads getters and stored keys, but no inherited machinery", () => {
  assert.equal(getPath({ url: new URL("https://example.com") }, "url.host"), "example.com");
  for (const path of ["constructor", "__proto__", "valueOf"]) {
    assert.equal(getPath({}, path), undefined);
    assert.equal(getPath(JSON.parse(`{"${path}": 1}`), path), 1);
  }
  assert.throws(() => getPath({}, 5), /"path" must be a string or an array of keys, got 5/);
});
