import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { rmSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { openFiles } from "../tests/support/faults.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { listDir } from "./list_dir.ts";
import { walk } from "./walk.ts";

const TREE = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`d${n + 100}/sub/f`, ""]));

test("walk() gives what a recursive listDir() does", async () => {
  using dir = tempDir(TREE);
  const paths = [];
  for await (const path of walk(dir.path)) paths.push(path);
  assert.equal(paths.length, 300);
  assert.deepEqual(paths, await listDir(dir.path, { recursive: true }));
});

test("walk() is lazy, and passes over what vanishes meanwhile", async () => {
  using dir = tempDir(TREE);
  const files = [];
  for await (const path of walk(dir.path, { pattern: /^(f|d100)$/ })) {
    if (basename(path) === "f") files.push(path);
    else {
      rmSync(dir.at("d198"), { recursive: true });
      rmSync(dir.at("d199/sub/f"));
    }
  }
  assert.equal(files.length, 98);
});

test("walk() leaves nothing open after a break", async () => {
  using dir = tempDir(TREE);
  const { signal } = new AbortController();
  const paths = walk(dir.path, { signal });
  for await (const path of paths) if (basename(path) === "sub") break;
  assert.deepEqual([openFiles(dir.path), getEventListeners(signal, "abort")], [[], []]);
  assert.equal((await paths.next()).done, true);
});
