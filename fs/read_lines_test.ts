import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { truncateSync } from "node:fs";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { openFiles } from "../tests/support/faults.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readLines, readLinesSync } from "./read_lines.ts";

async function collect(lines) {
  const all = [];
  for await (const line of lines) all.push(line);
  return all;
}

async function assertLines(content, options, expected) {
  using dir = tempDir();
  const file = dir.write("мой файл #1.txt", content);
  assert.deepEqual([...readLinesSync(file, options)], expected);
  assert.deepEqual(await collect(readLines(pathToFileURL(file), options)), expected);
  assert.deepEqual(openFiles(dir.path), []);
}

test("readLines() loses, adds and splits nothing", async () => {
  await assertLines("", {}, []);
  await assertLines("\ufeff", {}, []);
  await assertLines("\n", {}, [""]);
  await assertLines("a\nb\r\nc\rd", {}, ["a", "b", "c", "d"]);
  await assertLines("a\n\r\n\r", {}, ["a", "", ""]);
  await assertLines("a\u2028b\x85c\n", {}, ["a\u2028b\x85c"]);
});

test("readLines() joins a CRLF or a letter that two reads share", async () => {
  for (let length = 65_530; length < 65_538; length++) {
    const long = "x".repeat(length);
    await assertLines(`${long}😀\r\nb`, {}, [`${long}😀`, "b"]);
  }
  await assertLines(`${"é".repeat(1e6)}\nb`, {}, ["é".repeat(1e6), "b"]);
});

test("readLines() reads UTF-16 and code pages", async () => {
  const lines = Array.from({ length: 20_000 }, (_, n) => `café ${n}`);
  const text = lines.join("\r\n");
  await assertLines(Buffer.from(`\ufeff${text}`, "utf16le"), {}, lines);
  await assertLines(Buffer.from(text, "utf16le").swap16(), {}, lines);
  await assertLines(Buffer.from(text, "latin1"), { encoding: "windows-1252" }, lines);
});

test("readLines() trims, and leaves out blank lines and comments", async () => {
  const text = " a # b \n\t\n  # c\n\nd\n\n";
  await assertLines(text, { trim: true }, ["a # b", "", "# c", "", "d", ""]);
  await assertLines(text, { skipBlank: true }, [" a # b ", "  # c", "d"]);
  await assertLines(text, { comment: "# " }, [" a # b ", "\t", "", "d", ""]);
});

test("readLines() loops up to a limit, and never for ever over nothing", async () => {
  await assertLines("\ufeffa\nb", { loops: 2 }, ["a", "b", "a", "b"]);
  await assertLines("a\n\nb", { loops: Infinity, limit: 3, skipBlank: true }, ["a", "b", "a"]);
  await assertLines("a", { loops: 0 }, []);
  await assertLines("a", { limit: 0 }, []);
  await assertLines("# a", { loops: Infinity, comment: "#" }, []);
  await assertLines(Buffer.from("a\n\xff\n", "latin1"), { limit: 1 }, ["a"]);
});

test("readLines() gives bytes as they are", async () => {
  const content = Buffer.concat([Buffer.from(" à\t\r\n§ note\n"), Buffer.of(0xff)]);
  const expected = [Uint8Array.of(0xc3, 0xa0), Uint8Array.of(0xff)];
  await assertLines(content, { bytes: true, trim: true, comment: "§" }, expected);
});

test("readLines() gives every line before an invalid byte, then its place", async () => {
  using dir = tempDir();
  const file = dir.write("a", Buffer.from(`${"line\n".repeat(30_000)}caf\xe9\nmore`, "latin1"));
  for (const read of [readLines, readLinesSync]) {
    let count = 0;
    await assert.rejects(async () => {
      for await (const _ of read(file)) count++;
    }, { name: "ParseError", file, line: 30_001, column: 4, message: /"encoding"/ });
    assert.equal(count, 30_000);
  }
  assert.deepEqual(openFiles(dir.path), []);
});

test("readLines() refuses a line past maxLineLength", async () => {
  await assertLines("€€€\r\n", { maxLineLength: 3 }, ["€€€"]);
  using dir = tempDir({ short: "abc\nabcd\n", endless: "" });
  await assert.rejects(collect(readLines(dir.at("short"), { maxLineLength: 3 })), {
    name: "LimitError",
    message: /line 2 of .*short is longer than 3 characters; raise "maxLineLength"/,
  });
  truncateSync(dir.at("endless"), 2 ** 32);
  assert.throws(() => [...readLinesSync(dir.at("endless"))], { limit: 2 ** 25 });
});

test("readLines() closes the file however the loop ends", async () => {
  using dir = tempDir({ a: "1\n2\n3\n" });
  for (const read of [readLines, readLinesSync]) {
    const endings = [(lines) => lines.return(), (lines) => lines.close(), async (lines) => {
      await using _ = lines;
    }];
    for (const end of endings) {
      const lines = read(dir.at("a"));
      assert.equal((await lines.next()).value, "1");
      await end(lines);
      assert.deepEqual(openFiles(dir.path), []);
      assert.deepEqual(await lines.next(), { done: true, value: undefined });
    }
  }
});

test("readLines() closes the file on an abort, without another step", async () => {
  using dir = tempDir({ a: "1\n2\n3\n" });
  const controller = new AbortController();
  const lines = readLines(dir.at("a"), { signal: controller.signal });
  await lines.next();
  controller.abort("stop");
  while (openFiles(dir.path).length > 0) await setImmediate();
  await assert.rejects(lines.next(), (reason) => reason === "stop");
});

test("readLines() answers overlapping steps in order", async () => {
  using dir = tempDir({ a: "1\n2\n3" });
  const lines = readLines(dir.at("a"));
  const steps = await Promise.all(Array.from({ length: 4 }, () => lines.next()));
  assert.deepEqual(steps.map((step) => step.value), ["1", "2", "3", undefined]);
});

test("readLines() keeps the code and path of a system error", async () => {
  using dir = tempDir();
  for (const read of [readLines, readLinesSync]) {
    await assert.rejects(collect(read(dir.at("no"))), { code: "ENOENT", path: dir.at("no") });
    await assert.rejects(collect(read(dir.path)), { code: "EISDIR", path: dir.path });
  }
});

test("readLines() refuses wrong arguments at once", () => {
  for (const options of [{ loops: -1 }, { limit: 0.5 }, { maxLineLength: 0 }, { comment: "" }]) {
    assert.throws(() => readLines("a", options), RangeError);
  }
  assert.throws(() => readLinesSync("a", { bytes: true, encoding: "utf-8" }), /"encoding"/);
  assert.throws(() => readLinesSync(5), /"path"/);
});
