import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_LINKS } from "../tests/support/file_system.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { ensureSymlink } from "./ensure_symlink.ts";

test("ensureSymlink() makes a link once, however its target is spelled", NEEDS_LINKS, async () => {
  using dir = tempDir({ file: "1" });
  await Promise.all([1, 2].map(() => ensureSymlink("../file", dir.at("a/link"))));
  await ensureSymlink(dir.at("file"), dir.at("a/link"));
  assert.deepEqual(treeOf(dir.path), { "a": "/", "a/link": "-> ../file", "file": "1" });
});

test(
  "ensureSymlink() replaces another link only with overwrite, and never a file",
  NEEDS_LINKS,
  async () => {
    using dir = tempDir({ file: "1" });
    await ensureSymlink("v1", dir.at("link"));
    await assert.rejects(ensureSymlink("v2", dir.at("link")), { code: "EEXIST", message: /'v1'/ });
    await ensureSymlink("v2", dir.at("link"), { overwrite: true });
    await assert.rejects(ensureSymlink("v2", dir.at("file"), { overwrite: true }), {
      code: "EEXIST",
    });
    assert.deepEqual(treeOf(dir.path), { file: "1", link: "-> v2" });
  },
);
