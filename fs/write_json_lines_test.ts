import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { test } from "node:test";
import { waitUntil } from "../async/wait_until.ts";
import { openFiles } from "../tests/support/faults.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { readJsonLines } from "./read_json_lines.ts";
import { writeJsonLines } from "./write_json_lines.ts";

test("writeJsonLines() writes what readJsonLines() reads", async () => {
  using dir = tempDir();
  const values = fc.array(fc.jsonValue({ stringUnit: "binary" }));
  await fc.assert(
    fc.asyncProperty(values, values, async (first, second) => {
      await writeJsonLines(dir.at("a"), first);
      await writeJsonLines(dir.at("a"), second, { append: true });
      const read = [];
      for await (const value of readJsonLines(dir.at("a"))) read.push(value);
      assert.equal(JSON.stringify(read), JSON.stringify([...first, ...second]));
    }),
    { numRuns: 30 },
  );
});

test("writeJsonLines() takes any long iterable or stream", async () => {
  const items = Array.from({ length: 3000 }, (_, id) => `${id}`.padEnd(200));
  const a = items.map((item) => `"${item}"\n`).join("");
  for (const append of [false, true]) {
    for (
      const source of [new Set(items), Readable.from(items), Readable.toWeb(Readable.from(items))]
    ) {
      using dir = tempDir();
      await writeJsonLines(dir.at("a"), source, { append });
      assert.ok(treeOf(dir.path).a === a);
    }
  }
});

test("writeJsonLines() appends on a new line, and not to UTF-16", async () => {
  using dir = tempDir({ a: "1" });
  await writeJsonLines(dir.at("a"), [2], { append: true });
  assert.deepEqual(treeOf(dir.path), { a: "1\n2\n" });
  const wide = dir.write("b", Buffer.from("\ufeff1\n", "utf16le"));
  await assert.rejects(writeJsonLines(wide, [2], { append: true }), /UTF-16LE; save it as UTF-8/);
});

test("writeJsonLines() names a bad item, and keeps the old file", async () => {
  using dir = tempDir({ a: "1\n" });
  for (const append of [false, true]) {
    for (const bad of [undefined, { n: NaN }, new Map()]) {
      await assert.rejects(writeJsonLines(dir.at("a"), [1, bad], { append }), /"items\[1\]" must/);
    }
  }
  for (const items of ["text", { a: 1 }]) {
    await assert.rejects(writeJsonLines(dir.at("a"), items), /"items" must be/);
  }
  assert.deepEqual(treeOf(dir.path), { a: "1\n" });
});

test("writeJsonLines() appends as items come, and an abort closes a stalled source", async () => {
  using dir = tempDir({ a: "" });
  const controller = new AbortController();
  let cancelled;
  const stream = new ReadableStream({
    start: (queue) => queue.enqueue(1),
    cancel: (reason) => void (cancelled = reason),
  });
  const writing = writeJsonLines(dir.at("a"), stream, { append: true, signal: controller.signal });
  await waitUntil(() => treeOf(dir.path).a === "1\n");
  controller.abort("stop");
  await assert.rejects(writing, (reason) => reason === "stop");
  assert.deepEqual([cancelled, openFiles(dir.path)], ["stop", []]);
});
