import assert from "node:assert/strict";
import { test } from "node:test";
import { readdirSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { tempDir } from "../tests/support/temp_dir.ts";
import { pipeToFile } from "./pipe_to_file.ts";

test("pipeToFile() writes web and Node streams", async () => {
  using dir = tempDir();
  for (const stream of [new Blob(["ab"]).stream(), Readable.from(["a", "b"])]) {
    await pipeToFile(stream, dir.write("file", "old"));
    assert.equal(readFileSync(dir.at("file"), "utf8"), "ab");
  }
});

test("pipeToFile() leaves the old file when the stream fails or is too long", async () => {
  using dir = tempDir({ file: "old" });
  async function* failing() {
    yield "new";
    throw new Error("broken");
  }
  await assert.rejects(pipeToFile(failing(), dir.at("file")), /broken/);
  await assert.rejects(pipeToFile(failing(), dir.at("file"), { maxBytes: 2 }), {
    name: "LimitError",
  });
  assert.deepEqual([readdirSync(dir.path), readFileSync(dir.at("file"), "utf8")], [
    ["file"],
    "old",
  ]);
});
