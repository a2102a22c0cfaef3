import assert from "node:assert/strict";
import { statSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { hasModes } from "../tests/support/file_system.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { ensureFile } from "./ensure_file.ts";

test("ensureFile() makes a file with its folders, and leaves one that exists alone", async () => {
  using dir = tempDir({ old: "1" });
  utimesSync(dir.at("old"), 1, 1);
  await Promise.all(["a/b", "a/b", "old"].map((name) => ensureFile(dir.at(name), { mode: 0o600 })));
  assert.deepEqual(treeOf(dir.path), { "a": "/", "a/b": "", "old": "1" });
  assert.equal(statSync(dir.at("old")).mtimeMs, 1000);
  if (hasModes) assert.equal(statSync(dir.at("a/b")).mode & 0o777, 0o600);
  await assert.rejects(ensureFile(dir.at("a")), { code: "EISDIR", path: dir.at("a") });
});
