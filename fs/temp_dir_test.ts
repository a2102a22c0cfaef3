import assert from "node:assert/strict";
import { existsSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { hasLinks, hasModes } from "../tests/support/file_system.ts";
import { tempDir as scratch, treeOf } from "../tests/support/temp_dir.ts";
import { tempDir } from "./temp_dir.ts";

test("tempDir() makes a private folder that goes with its block", async () => {
  using safe = scratch({ a: "1" });
  let path;
  {
    await using dir = await tempDir({ prefix: "job-" });
    path = dir.path;
    assert.match(basename(path), /^job-./);
    if (hasModes) assert.equal(statSync(path).mode & 0o777, 0o700);
    writeFileSync(join(path, "a"), "");
    if (hasLinks) symlinkSync(safe.path, join(path, "link"));
  }
  assert.deepEqual([existsSync(path), treeOf(safe.path)], [false, { a: "1" }]);
});

test("tempDir() closes twice, and leaves nothing after an abort or a wrong prefix", async () => {
  using parent = scratch();
  const { close } = await tempDir({ dir: parent.path, prefix: "" });
  assert.equal(Object.keys(treeOf(parent.path)).length, 1);
  await Promise.all([close(), close()]);
  const controller = new AbortController();
  const making = tempDir({ dir: parent.path, signal: controller.signal });
  controller.abort();
  await assert.rejects(making, { name: "AbortError" });
  await assert.rejects(tempDir({ dir: parent.path, prefix: "../a" }), /"prefix" must be/);
  assert.deepEqual(treeOf(parent.path), {});
});
