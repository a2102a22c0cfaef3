import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { truncateSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { runScript } from "../tests/support/child.ts";
import { skipWithout } from "../tests/support/programs.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readText, readTextSync } from "./read_text.ts";

test("readText() gives the same text for every Unicode form", async () => {
  using dir = tempDir();
  const text = "café Ελλάδα 😀\r\nend";
  for (const marked of [text, `\ufeff${text}`]) {
    const utf16 = () => Buffer.from(marked, "utf16le");
    for (const content of [marked, utf16(), utf16().swap16()]) {
      const file = dir.write("名前 %20.txt", content);
      assert.equal(await readText(pathToFileURL(file)), text);
      assert.equal(readTextSync(file), text);
    }
  }
});

test("readText() needs to be told a code page", async () => {
  using dir = tempDir({ a: Buffer.of(0x0a, 0x35, 0x80) });
  const file = dir.at("a");
  await assert.rejects(readText(file), { name: "ParseError", file, line: 2, column: 2 });
  assert.throws(() => readTextSync(file), { name: "ParseError", file, message: /"encoding"/ });
  assert.equal(await readText(file, { encoding: "windows-1252" }), "\n5€");
});

test("readText() keeps the code and path of a system error", async () => {
  using dir = tempDir();
  await assert.rejects(readText(dir.at("no")), { code: "ENOENT", path: dir.at("no") });
  await assert.rejects(readText(dir.path), { code: "EISDIR", path: dir.path });
  assert.throws(() => readTextSync(dir.path), { code: "EISDIR", path: dir.path });
});

test("readText() rejects wrong arguments before it reads", async () => {
  await assert.rejects(readText(""), RangeError);
  await assert.rejects(readText(pathToFileURL("no").href), /"path" must be .*new URL/);
  await assert.rejects(readText("no", { maxBytes: -1 }), /"maxBytes" must be/);
  await assert.rejects(readText("no", "utf8"), /"options" must be an object/);
  await assert.rejects(readText("no", { encoding: "hex" }), /Cannot read text: "encoding"/);
});

test("readText() refuses a file past maxBytes without reading it", async () => {
  using dir = tempDir({ a: "abcde".repeat(1e6), huge: "" });
  truncateSync(dir.at("huge"), 2 ** 33);
  for (const read of [readText, (...args) => Promise.resolve().then(() => readTextSync(...args))]) {
    assert.ok(await read(dir.at("a"), { maxBytes: 5e6 }) === "abcde".repeat(1e6));
    await assert.rejects(read(dir.at("a"), { maxBytes: 5e6 - 1 }), /a is larger.*"maxBytes"/);
    await assert.rejects(read(dir.at("huge")), { name: "LimitError", limit: 524_288_000 });
  }
});

test("readText() reads a pipe to its end, or to maxBytes", {
  skip: skipWithout("mkfifo"),
}, async () => {
  using dir = tempDir({ a: "é".repeat(100_000) });
  const feed = "for n in 1 2 3; do mkfifo $n; (exec > /dev/null 2>&1; cat a > $n) & done";
  const { stdout, stderr } = await runScript(
    `import { readText, readTextSync } from "@/fs/read_text.ts";
    const text = readTextSync("a");
    console.log(await readText("1") === text, readTextSync("2", { maxBytes: 200_000 }) === text);
    await readText("3", { maxBytes: 100_000 }).catch((error) => console.log(error.name));`,
    { cwd: dir.path, wrapper: ["sh", "-c", `${feed}; exec "$@"`, "sh"] },
  );
  assert.equal(stdout, "true true\nLimitError\n", stderr);
});
