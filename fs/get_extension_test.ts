import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { getExtension } from "./get_extension.ts";

test("getExtension() looks at the last dot of the last name", () => {
  const cases = {
    "a.tar.GZ": "GZ",
    ".env.local": "local",
    ".env": "",
    "v1.2/a": "",
    "a/..": "",
    "a.": "",
    "": "",
  };
  for (const [path, extension] of Object.entries(cases)) {
    assert.equal(getExtension(path), extension);
  }
  assert.equal(getExtension(pathToFileURL("a.é")), "é");
  assert.throws(() => getExtension(null), TypeError);
});
