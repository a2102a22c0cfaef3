import assert from "node:assert/strict";
import { chmodSync, statSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { hasLinks, hasModes } from "../tests/support/file_system.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { emptyDir } from "./empty_dir.ts";

test("emptyDir() keeps the folder and its mode, and follows no link inside", async () => {
  using dir = tempDir({ "dist/.hidden": "", "dist/sub/a": "", "safe/a": "1" });
  if (hasLinks) symlinkSync("../safe", dir.at("dist/link"));
  chmodSync(dir.at("dist"), 0o750);
  await emptyDir(dir.at("dist"));
  assert.deepEqual(treeOf(dir.path), { "dist": "/", "safe": "/", "safe/a": "1" });
  if (hasModes) assert.equal(statSync(dir.at("dist")).mode & 0o777, 0o750);
});

test("emptyDir() makes a missing folder, and spares a file", async () => {
  using dir = tempDir({ file: "1" });
  await emptyDir(dir.at("a/b"));
  await assert.rejects(emptyDir(dir.at("file")), { code: "EEXIST" });
  await assert.rejects(emptyDir(dir.path, { signal: AbortSignal.abort() }), { name: "AbortError" });
  assert.deepEqual(treeOf(dir.path), { "a": "/", "a/b": "/", "file": "1" });
});
