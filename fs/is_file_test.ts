import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { hasLinks } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isFile } from "./is_file.ts";

test("isFile() follows links, and is false for all that is not a file", async () => {
  using dir = tempDir({ a: "" });
  if (hasLinks) symlinkSync("a", dir.at("link"));
  if (hasLinks) symlinkSync("loop", dir.at("loop"));
  for (const name of ["a", ...hasLinks ? ["link"] : []]) {
    assert.equal(await isFile(dir.at(name)), true);
  }
  for (const name of [".", "no", "a/b", "loop", "n".repeat(300)]) {
    assert.equal(await isFile(dir.at(name)), false, name);
  }
  await assert.rejects(isFile(undefined), TypeError);
});
