import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  statSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { NEEDS_LINKS, NEEDS_POSIX } from "../tests/support/file_system.ts";
import { skipWithout } from "../tests/support/programs.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { isWindows } from "../tests/support/windows.ts";
import { copy } from "./copy.ts";

test("copy() takes files, empty folders and links, with their modes", NEEDS_POSIX, async () => {
  using dir = tempDir({ "in/a": "1", "in/sub/run": "2", "in/sub/suid": "3" });
  mkdirSync(dir.at("in/empty"));
  symlinkSync("../a", dir.at("in/sub/link"));
  symlinkSync("gone", dir.at("in/dangling"));
  const modes = { "a": 0o400, "sub/run": 0o777, "sub/suid": 0o4755, "empty": 0o500, "": 0o775 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(dir.at("in", name), mode);
  await copy(dir.at("in"), dir.at("new/out/"));
  assert.deepEqual(treeOf(dir.at("new/out")), treeOf(dir.at("in")));
  for (const [name, mode] of Object.entries(modes)) {
    assert.equal(statSync(dir.at("new/out", name)).mode & 0o7777, mode & 0o777, name);
  }
  await copy(dir.at("in/a"), dir.at("one/a"));
  await copy(dir.at("in/dangling"), dir.at("one/link"));
  assert.deepEqual(treeOf(dir.at("one")), { a: "1", link: "-> gone" });
});

test("copy() keeps times only with preserveTimes", async () => {
  using dir = tempDir({ "in/sub/a": "1" });
  const names = ["sub/a", "sub", ""];
  for (const name of names) utimesSync(dir.at("in", name), 1000, 2000);
  await copy(dir.at("in"), dir.at("kept"), { preserveTimes: true });
  await copy(dir.at("in"), dir.at("fresh"));
  for (const name of names) {
    assert.equal(statSync(dir.at("kept", name)).mtime.getTime(), 2_000_000);
    if (isWindows && name === "sub/a") continue; // Its own copy keeps a file's modified time.
    assert.notEqual(statSync(dir.at("fresh", name)).mtime.getTime(), 2_000_000);
  }
});

test("copy() makes separate files of hard links", async () => {
  using dir = tempDir({ "in/a": "1" });
  linkSync(dir.at("in/a"), dir.at("in/b"));
  await copy(dir.at("in"), dir.at("out"));
  dir.write("out/a", "2");
  assert.deepEqual(treeOf(dir.at("out")), { a: "2", b: "1" });
});

test("copy() merges folders, and changes nothing if a file is in the way", async () => {
  using dir = tempDir({ "in/new/a": "1", "in/sub/b": "2", "out/sub/b": "old", "out/own": "3" });
  const before = treeOf(dir.path);
  await assert.rejects(copy(dir.at("in"), dir.at("out")), {
    code: "EEXIST",
    path: dir.at("out/sub/b"),
  });
  assert.deepEqual(treeOf(dir.path), before);
  await copy(dir.at("in"), dir.at("out"), { overwrite: true });
  assert.deepEqual(treeOf(dir.at("out")), { ...treeOf(dir.at("in")), own: "3" });
});

test(
  "copy() never writes through a link in the destination, nor swaps file and folder",
  NEEDS_LINKS,
  async () => {
    using dir = tempDir({ "in/a": "1", "in2/sub/b": "2", "safe/a": "safe", "out/x/y": "" });
    symlinkSync("../safe/a", dir.at("out/a"));
    symlinkSync("../safe", dir.at("out/sub"));
    symlinkSync("out", dir.at("named"));
    const overwrite = true;
    await copy(dir.at("in"), dir.at("named"), { overwrite });
    assert.equal(lstatSync(dir.at("out/a")).isFile(), true);
    for (const options of [{}, { overwrite }]) {
      await assert.rejects(copy(dir.at("in2"), dir.at("out"), options), { code: "ENOTDIR" });
      await assert.rejects(copy(dir.at("in/a"), dir.at("out/x"), options), { code: "EISDIR" });
    }
    assert.deepEqual(treeOf(dir.at("safe")), { a: "safe" });
  },
);

test("copy() takes a path that ends in a slash or a dot for a folder's", async () => {
  using dir = tempDir({ "in/a": "1" });
  for (const path of [`${dir.path}/out/`, `${dir.path}/out/.`]) {
    await assert.rejects(copy(dir.at("in/a"), path), { code: "EISDIR", path });
  }
  await copy(`${dir.path}/in/.`, `${dir.path}/out/.`);
  assert.deepEqual(treeOf(dir.at("out")), { a: "1" });
});

test(
  "copy() refuses a folder into itself and a file onto itself, under any name",
  NEEDS_LINKS,
  async () => {
    using dir = tempDir({ "in/a": "1" });
    symlinkSync("in", dir.at("alias"));
    symlinkSync("in/a", dir.at("link"));
    const before = treeOf(dir.path);
    const pairs = ["in in", "in in/x/y", "in alias/x", "alias/ in/x", "in/a alias/a", "link in/a"];
    for (const pair of pairs) {
      const [from, to] = pair.split(" ").map((name) => dir.at(name));
      await assert.rejects(copy(from, to, { overwrite: true }), { code: "EINVAL" }, pair);
    }
    assert.deepEqual(treeOf(dir.path), before);
    await copy(dir.at("in"), dir.at("in-2"));
    assert.deepEqual(treeOf(dir.at("in-2")), { a: "1" });
  },
);

test("copy() asks its filter in the caller's context, and skips a refused folder", async () => {
  using dir = tempDir({ "in/a": "1", "in/skip/b": "2" });
  const storage = new AsyncLocalStorage();
  await Promise.all(Array.from({ length: 40 }, (_, id) =>
    storage.run(id, async () => {
      const [seen, out] = [[], dir.at(`out${id}`)];
      const filter = (from, to) => {
        seen.push([from, to, storage.getStore()]);
        return Promise.resolve(!from.endsWith("skip"));
      };
      await copy(dir.at("in"), out, { filter });
      assert.deepEqual(
        seen.sort(),
        ["", "a", "skip"].map((n) => [dir.at("in", n), join(out, n), id]),
      );
      assert.deepEqual(treeOf(out), { a: "1" });
    })));
});

test(
  "copy() copies what links lead to with followSymlinks, and refuses a loop",
  NEEDS_LINKS,
  async () => {
    using dir = tempDir({ "in/a": "1", "far/b": "2" });
    const links = { "in/file": "a", "in/one": "../far", "in/two": "../far", "top": "in" };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, dir.at(name));
    const follow = (to) => copy(dir.at("top"), dir.at(to), { followSymlinks: true });
    await follow("out");
    const tree = { "a": "1", "file": "1", "one": "/", "one/b": "2", "two": "/", "two/b": "2" };
    assert.deepEqual(treeOf(dir.at("out")), tree);
    await assert.rejects(follow("in/x"), { code: "EINVAL" });
    for (const [target, code] of [["../in", "ELOOP"], ["gone", "ENOENT"]]) {
      symlinkSync(target, dir.at("far/bad"));
      await assert.rejects(follow("again"), { code, path: /bad$/ });
      unlinkSync(dir.at("far/bad"));
    }
    assert.deepEqual(readdirSync(dir.path).sort(), ["far", "in", "out", "top"]);
  },
);

test("copy() refuses a named pipe", { skip: skipWithout("mkfifo") }, async () => {
  using dir = tempDir({ "in/a": "1" });
  spawnSync("mkfifo", [dir.at("in/pipe")]);
  await assert.rejects(copy(dir.at("in"), dir.at("out")), {
    code: "EINVAL",
    path: dir.at("in/pipe"),
  });
});

test("copy() leaves nothing when it is aborted at any point", async () => {
  using dir = tempDir({ "in/a": "1", "in/sub/b": "2" });
  const before = treeOf(dir.path);
  for (let looks = 0;; looks++) {
    const controller = new AbortController();
    const { signal } = controller;
    let left = looks;
    signal.throwIfAborted = () => {
      if (left-- === 0) controller.abort("stop");
      if (signal.aborted) throw signal.reason;
    };
    const outcome = await copy(dir.at("in"), dir.at("out"), { signal }).catch((reason) => reason);
    if (outcome === undefined) return assert.ok(looks > 10);
    assert.deepEqual([outcome, treeOf(dir.path)], ["stop", before]);
  }
});

test("copy() refuses wrong arguments and a missing source", async () => {
  using dir = tempDir();
  await assert.rejects(copy(dir.at("a"), dir.at("b/c")), { code: "ENOENT", path: dir.at("a") });
  for (const name of ["overwrite", "filter", "preserveTimes", "followSymlinks"]) {
    await assert.rejects(copy(dir.at("a"), dir.at("b"), { [name]: "no" }), new RegExp(`"${name}"`));
  }
  assert.deepEqual(treeOf(dir.path), {});
});
