import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { hasLinks } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isDirectory } from "./is_directory.ts";

test("isDirectory() follows links, and is false for all that is not a folder", async () => {
  using dir = tempDir({ "a/file": "" });
  if (hasLinks) symlinkSync("a", dir.at("link"));
  for (const name of ["a", ...hasLinks ? ["link"] : []]) {
    assert.equal(await isDirectory(dir.at(name)), true);
  }
  for (const name of ["a/file", "no"]) assert.equal(await isDirectory(dir.at(name)), false);
});
