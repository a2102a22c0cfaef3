import assert from "node:assert/strict";
import { test } from "node:test";
import { stripExtension } from "./strip_extension.ts";

test("stripExtension() removes one extension, and never a whole name", () => {
  const cases = {
    "d/a.tar.gz": "d/a.tar",
    "d/.env": "d/.env",
    "v1.2/a": "v1.2/a",
    "..": "..",
    "a.": "a",
  };
  for (const [path, stem] of Object.entries(cases)) assert.equal(stripExtension(path), stem);
});
