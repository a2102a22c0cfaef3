import assert from "node:assert/strict";
import { chmodSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { otherDevice, skipOtherDevice } from "../tests/support/faults.ts";
import { hasLinks, NEEDS_POSIX } from "../tests/support/file_system.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { move } from "./move.ts";

for (const [where, makeDir] of [["on one device", tempDir], ["across devices", otherDevice]]) {
  const skip = makeDir === otherDevice && skipOtherDevice();

  test(
    `move() takes folders, files and links with modes and times, ${where}`,
    { skip: skip || NEEDS_POSIX.skip },
    async () => {
      using from = tempDir({ "in/sub/a": "1", "file": "2" });
      using to = makeDir();
      symlinkSync("sub/a", from.at("in/link"));
      symlinkSync("in", from.at("link"));
      for (const name of ["in/sub/a", "in/sub", "in", "file"]) {
        chmodSync(from.at(name), 0o750);
        utimesSync(from.at(name), 1000, 2000);
      }
      const before = treeOf(from.path);
      await move(from.at("link/"), to.at("new/link"));
      for (const name of ["in/", "file"]) await move(from.at(name), to.at("new", name));
      assert.deepEqual([treeOf(from.path), treeOf(to.at("new"))], [{}, before]);
      for (const name of ["in/sub/a", "in/sub", "in", "file"]) {
        const { mode, mtime } = statSync(to.at("new", name));
        assert.deepEqual([mode & 0o777, mtime.getTime()], [0o750, 2_000_000], name);
      }
    },
  );

  test(
    `move() replaces only with overwrite, and only its own kind, ${where}`,
    { skip },
    async () => {
      using from = tempDir({ "in/a": "1", "file": "2" });
      using to = makeDir({ "in/old": "3", "file": "4" });
      const before = [treeOf(from.path), treeOf(to.path)];
      const overwrite = true;
      await assert.rejects(move(from.at("in"), to.at("in")), { code: "EEXIST" });
      await assert.rejects(move(from.at("file"), to.at("file")), { code: "EEXIST" });
      for (const options of [{}, { overwrite }]) {
        await assert.rejects(move(from.at("in"), to.at("file"), options), { code: "ENOTDIR" });
        await assert.rejects(move(from.at("file"), to.at("in"), options), { code: "EISDIR" });
        await assert.rejects(move(from.at("file"), to.at("new/"), options), /is a folder's path/);
      }
      assert.deepEqual([treeOf(from.path), treeOf(to.path)], before);
      for (const name of ["in", "file"]) await move(from.at(name), to.at(name), { overwrite });
      assert.deepEqual([treeOf(from.path), treeOf(to.path)], [{}, before[0]]);
    },
  );
}

test("move() refuses a folder into itself or over its parent, and spares it onto itself", async () => {
  using dir = tempDir({ "in/sub/a": "1" });
  if (hasLinks) symlinkSync("in", dir.at("alias"));
  const before = treeOf(dir.path);
  for (const pair of ["in in/x/y", "in/sub in", ...hasLinks ? ["in alias/sub"] : []]) {
    const [from, to] = pair.split(" ").map((name) => dir.at(name));
    await assert.rejects(move(from, to, { overwrite: true }), { code: "EINVAL" }, pair);
  }
  if (hasLinks) await move(dir.at("in/sub"), dir.at("alias/sub"), { overwrite: true });
  await assert.rejects(move(`${dir.at("in")}/.`, dir.at("b")), /"from" must be/);
  await assert.rejects(move(dir.at("no"), dir.at("b/c")), { code: "ENOENT" });
  await assert.rejects(move(dir.at("in"), dir.at("b/c"), { signal: AbortSignal.abort() }), {
    name: "AbortError",
  });
  assert.deepEqual(treeOf(dir.path), before);
});
