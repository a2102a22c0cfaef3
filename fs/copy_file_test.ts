import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import {
  chmodSync,
  linkSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { test } from "node:test";
import { hasModes, NEEDS_LINKS } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { copyFile } from "./copy_file.ts";

test("copyFile() copies content, permissions and times", async () => {
  const content = randomBytes(3e6);
  using dir = tempDir({ a: content });
  chmodSync(dir.at("a"), 0o4575);
  utimesSync(dir.at("a"), 1000, 1_700_000_000.5);
  await copyFile(dir.at("a"), dir.at("b"));
  const { mode, mtimeMs } = statSync(dir.at("b"));
  assert.equal(Math.round(mtimeMs), 1_700_000_000_500);
  if (hasModes) assert.equal(mode & 0o7777, 0o575);
  assert.ok(content.equals(readFileSync(dir.at("b"))));
  assert.deepEqual(readdirSync(dir.path).sort(), ["a", "b"]);
});

test("copyFile() overwrites only when told to, and then through a link", NEEDS_LINKS, async () => {
  using dir = tempDir({ a: "new", b: "old" });
  symlinkSync("b", dir.at("link"));
  const expected = { code: "EEXIST", path: dir.at("b"), message: /"overwrite"/ };
  await assert.rejects(copyFile(dir.at("a"), dir.at("b")), expected);
  await copyFile(dir.at("a"), dir.at("link"), { overwrite: true });
  assert.deepEqual([readFileSync(dir.at("b"), "utf8"), readlinkSync(dir.at("link"))], ["new", "b"]);
});

test("copyFile() onto itself, under any name, keeps the content", NEEDS_LINKS, async () => {
  using dir = tempDir({ a: "text" });
  symlinkSync("a", dir.at("soft"));
  linkSync(dir.at("a"), dir.at("hard"));
  for (const name of ["a", "soft", "hard"]) {
    for (const overwrite of [false, true]) await copyFile(dir.at("a"), dir.at(name), { overwrite });
    assert.equal(readFileSync(dir.at(name), "utf8"), "text");
  }
});

test("copyFile() refuses folders, pipes and missing files", async () => {
  using dir = tempDir({ a: "" });
  if (hasModes) spawnSync("mkfifo", [dir.at("pipe")]);
  await assert.rejects(copyFile(dir.path, dir.at("b")), { code: "EISDIR" });
  await assert.rejects(copyFile(dir.at("a"), dir.path), { code: "EISDIR" });
  if (hasModes) await assert.rejects(copyFile(dir.at("pipe"), dir.at("b")), { code: "EINVAL" });
  await assert.rejects(copyFile(dir.at("no"), dir.at("b")), { code: "ENOENT", path: dir.at("no") });
});
