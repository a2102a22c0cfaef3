import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { hasLinks } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { exists } from "./exists.ts";

test("exists() is true for files, folders and links that lead to one", async () => {
  using dir = tempDir({ "sub/a": "" });
  for (const [name, target] of Object.entries({ link: "sub", dangling: "no", loop: "loop" })) {
    if (hasLinks) symlinkSync(target, dir.at(name));
  }
  for (const name of ["sub", "sub/a", ...hasLinks ? ["link"] : []]) {
    assert.equal(await exists(dir.at(name)), true);
  }
  for (const name of ["no", "sub/a/b", "dangling", "loop"]) {
    assert.equal(await exists(dir.at(name)), false);
  }
  await assert.rejects(exists(undefined), /"path" must be/);
});
