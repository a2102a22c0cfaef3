import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isFile } from "./is_file.ts";

test("isFile() follows links, and is false for all that is not a file", async () => {
  using dir = tempDir({ a: "" });
  symlinkSync("a", dir.at("link"));
  symlinkSync("loop", dir.at("loop"));
  for (const name of ["a", "link"]) assert.equal(await isFile(dir.at(name)), true);
  for (const name of [".", "no", "a/b", "loop", "n".repeat(300)]) {
    assert.equal(await isFile(dir.at(name)), false, name);
  }
  await assert.rejects(isFile(undefined), TypeError);
});
