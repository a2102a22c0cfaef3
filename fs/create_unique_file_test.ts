import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { hasLinks, hasModes } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { createUniqueFile } from "./create_unique_file.ts";

test("createUniqueFile() numbers a taken name, and touches nothing that exists", async () => {
  using dir = tempDir({ "a.txt": "keep", "a-1.txt/inner": "" });
  if (hasLinks) symlinkSync("nowhere", dir.at("a-2.txt"));
  else dir.write("a-2.txt", "");
  for (let number = 3; number < 20; number++) {
    assert.equal(await createUniqueFile(dir.path, "a.txt"), dir.at(`a-${number}.txt`));
  }
  assert.equal(readFileSync(dir.at("a.txt"), "utf8"), "keep");
  assert.equal(existsSync(dir.at("nowhere")), false);
  if (hasModes) {
    assert.equal(statSync(await createUniqueFile(dir.path, "b", { mode: 0o600 })).mode, 0o100600);
  }
});

test("createUniqueFile() gives each of many calls at once a file of its own", async () => {
  using dir = tempDir();
  const name = `${"n".repeat(251)}.txt`;
  const paths = await Promise.all(
    Array.from({ length: 100 }, () => createUniqueFile(dir.path, name)),
  );
  assert.deepEqual(paths.map((path) => basename(path)).sort(), readdirSync(dir.path).sort());
  assert.ok(paths.every((path) => path.endsWith(".txt")));
});

test("createUniqueFile() refuses a name with a folder, and a missing folder", async () => {
  using dir = tempDir({ "in/a": "" });
  for (const name of ["", "..", "../a", "a/"]) {
    await assert.rejects(createUniqueFile(dir.at("in"), name), RangeError);
  }
  await assert.rejects(createUniqueFile(dir.at("no"), "a"), { code: "ENOENT" });
});

test("createUniqueFile() keeps .tar and the extension after it together", async () => {
  using dir = tempDir({ "v1.2.tar.gz": "", ".tar.gz": "", "a.tar": "" });
  for (
    const [name, free] of [["v1.2.tar.gz", "v1.2-1.tar.gz"], [".tar.gz", ".tar-1.gz"], [
      "a.tar",
      "a-1.tar",
    ]]
  ) {
    assert.equal(await createUniqueFile(dir.path, name), dir.at(free));
  }
});
