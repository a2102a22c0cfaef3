import assert from "node:assert/strict";
import { statSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { hasLinks, hasModes } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { ensureDir } from "./ensure_dir.ts";

test("ensureDir() makes parents, also when calls overlap or the folder exists", async () => {
  using dir = tempDir();
  await Promise.all([1, 2, 3].map(() => ensureDir(dir.at("a/b/c"), { mode: 0o700 })));
  if (hasLinks) symlinkSync("a", dir.at("link"));
  for (const name of ["a/b/c", "link"]) await ensureDir(dir.at(name));
  if (hasModes) assert.equal(statSync(dir.at("a/b/c")).mode, 0o40700);
});

test("ensureDir() rejects if a file is in the way", async () => {
  using dir = tempDir({ a: "" });
  await assert.rejects(ensureDir(dir.at("a")), { code: "EEXIST" });
  await assert.rejects(ensureDir(dir.at("a/b")), { code: "ENOTDIR" });
});
