import assert from "node:assert/strict";
import { createHash, randomBytes } from "node:crypto";
import { test } from "node:test";
import { openFiles } from "../tests/support/faults.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { hashFile, hashFileSync } from "./hash_file.ts";

test("hashFile() agrees with hashing the whole at once, at any size", async () => {
  using dir = tempDir();
  for (const size of [0, 1, 65_536, 65_537, 3e6]) {
    const content = randomBytes(size);
    const file = dir.write("a", content);
    const digest = (algorithm) => createHash(algorithm).update(content).digest("hex");
    assert.equal(await hashFile(file), digest("sha256"));
    assert.equal(hashFileSync(file, { algorithm: "SHA-1" }), digest("sha1"));
  }
});

test("hashFile() names a wrong algorithm or path", async () => {
  using dir = tempDir();
  await assert.rejects(hashFile("a", { algorithm: "crc" }), { name: "RangeError", message: /crc/ });
  await assert.rejects(hashFile(dir.path), { code: "EISDIR", path: dir.path });
  assert.throws(() => hashFileSync(dir.path), { code: "EISDIR", path: dir.path });
  assert.deepEqual(openFiles(dir.path), []);
});
