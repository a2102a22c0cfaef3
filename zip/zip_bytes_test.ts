import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { Readable } from "node:stream";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { skipOnWindows } from "../tests/support/windows.ts";
import { contentsOf, noise, prose } from "../tests/support/zip.ts";
import { extractZip } from "./extract_zip.ts";
import { listZip } from "./list_zip.ts";
import { openZip } from "./open_zip.ts";
import { zipBytes } from "./zip_bytes.ts";

const BLOCK = 512 * 1024;

const hash = (bytes) => createHash("sha1").update(bytes).digest("hex");

async function* cut(data, size) {
  for (let at = 0; at < data.length; at += size) yield data.slice(at, at + size);
}

test("zipBytes() gives the same bytes for the same data in any form", async () => {
  for (const size of [0, 6, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK + 3]) {
    // Pairs of surrogates lie across the cuts.
    const text = "a".repeat(size % 4) + "😀".repeat(size / 4);
    const bytes = Buffer.from(text);
    const blob = new Blob([bytes]);
    const streams = [blob.stream(), cut(text, 70_001), Readable.from(cut(bytes, 99_999))];
    const hashes = new Set();
    for (const data of [text, bytes, blob, ...streams]) {
      const archive = await zipBytes([{ name: "a", data, modified: 0 }]);
      using opened = await openZip(archive);
      assert.ok(bytes.equals(await opened.read("a")));
      hashes.add(hash(archive));
    }
    assert.equal(hashes.size, 1, `${size} bytes`);
  }
});

test("zipBytes() gives the same bytes in any time zone", async () => {
  const entries = [{ name: "a", data: "text", modified: 1_600_000_001_000 }];
  const { stdout, stderr } = await runScript(
    `import { zipBytes } from "@/zip/zip_bytes.ts";
    console.log((await zipBytes(${JSON.stringify(entries)})).join());`,
    { env: { TZ: "Asia/Kathmandu" } },
  );
  assert.equal(stdout, `${(await zipBytes(entries)).join()}\n`, stderr);
});

test("zipBytes() and openZip() give back any entries", async () => {
  const name = fc.string({ unit: fc.constantFrom(..."ab -%*\n日😀"), minLength: 1 });
  const entries = fc.uniqueArray(fc.record({ name, data: fc.uint8Array({ maxLength: 99 }) }), {
    selector: ({ name }) => name,
    maxLength: 4,
  });
  const options = fc.record({ level: fc.nat(9), password: name }, { requiredKeys: [] });
  const property = fc.asyncProperty(entries, options, async (entries, options) => {
    using archive = await openZip(await zipBytes(entries, options), options);
    const read = archive.entries.map(async ({ name }) => [name, await archive.read(name)]);
    assert.deepEqual(await Promise.all(read), entries.map(({ name, data }) => [name, data]));
  });
  await fc.assert(property, { numRuns: 50 });
});

test(
  "zipBytes() keeps modes, folders and links",
  { skip: skipOnWindows("it has no Unix modes") },
  async () => {
    using dir = tempDir();
    const modified = 1_600_000_001_999;
    const entries = [
      { name: "plain", data: "a" },
      { name: "tool", data: "b", mode: 0o100755 },
      { name: "open/" },
      { name: "private/", data: "", mode: 0o700 },
      { name: "link", data: "tool", mode: 0o120777 },
    ];
    await extractZip(await zipBytes(entries.map((entry) => ({ ...entry, modified }))), dir.path);
    assert.deepEqual(contentsOf(dir.path, true), {
      plain: "a 644 1600000001",
      tool: "b 755 1600000001",
      open: "folder 755 1600000001",
      private: "folder 700 1600000001",
      link: "-> tool",
    });
  },
);

test("zipBytes() keeps a time of any century, and takes the present without one", async () => {
  const times = [1700, 1903, 1969, 1979, 2040, 2107, 2200].map((year) =>
    Date.UTC(year, 1, 2, 3, 4, 5)
  );
  const dated = times.map((time) => ({ name: `${time}`, data: "", modified: new Date(time) }));
  const start = Date.now() - 1000;
  const listed = await listZip(await zipBytes([...dated, { name: "undated", data: "" }]));
  assert.ok(listed.pop().modified > start);
  assert.deepEqual(listed.map(({ modified }) => +modified), times);
});

test("zipBytes() lets entries and chunks share one buffer", async () => {
  const buffer = Buffer.alloc(BLOCK);
  async function* chunks() {
    for (const letter of "xyz") yield buffer.fill(letter);
  }
  function* entries() {
    for (const name of "ab") yield { name, data: buffer.fill(name).subarray(0, 20_000) };
    yield { name: "c", data: chunks() };
  }
  for (const level of [0, 6]) {
    using archive = await openZip(await zipBytes(entries(), { level }));
    assert.ok(await archive.readText("a") === "a".repeat(20_000));
    assert.ok(await archive.readText("c") === [..."xyz"].map((c) => c.repeat(BLOCK)).join(""));
  }
});

test("zipBytes() compresses only what gets smaller, and salts each encryption", async () => {
  const zip = (data, options?) => zipBytes([{ name: "a", data, modified: 0 }], options);
  assert.ok((await zip(prose(100_000))).length < 15_000);
  assert.equal(
    (await zip(noise(100_000))).length,
    (await zip(prose(100_000), { level: 0 })).length,
  );
  assert.notDeepEqual(await zip("a", { password: "b" }), await zip("a", { password: "b" }));
});

test("zipBytes() refuses a name that is absolute, climbs out or repeats", async () => {
  for (
    const [names, message] of [
      [["/a"], /is an absolute path/],
      [["C:/a"], /is an absolute path/],
      [["a/../../b"], /could lead outside/],
      [["..\\a"], /has a backslash/],
      [[""], /has no name/],
      [["./"], /has no name/],
      [["a\0"], /null character/],
      [["a\ud800"], /half of a surrogate pair/],
      [["é".repeat(32_768)], /more than 65,535 bytes/],
      [["a", "a"], /"a" is given twice/],
      [["a/b", "./a//b"], /is given twice/],
      [["a/", "a"], /is given twice/],
      [["a", "a/b"], /"a" would be both a folder and a file/],
      [["a/b", "a"], /"a" would be both a folder and a file/],
    ]
  ) {
    const entries = names.map((name) => ({ name, data: "" }));
    await assert.rejects(zipBytes(entries), { name: "RangeError", message });
  }
  const allowed = ["a/b", "a/", "__proto__", "..c"];
  const listed = await listZip(await zipBytes(allowed.map((name) => ({ name, data: "" }))));
  assert.deepEqual(listed.map(({ name }) => name), allowed);
});

test("zipBytes() reports a stream that fails before its turn", async () => {
  using dir = tempDir();
  const missing = fs.createReadStream(dir.at("none"));
  async function* slow() {
    if (!missing.closed) await new Promise((resolve) => missing.on("close", resolve));
    yield "text";
  }
  const entries = [{ name: "a", data: slow() }, { name: "b", data: missing }];
  await assert.rejects(zipBytes(entries), { code: "ENOENT" });
});

test("zipBytes() rejects wrong arguments", async () => {
  for (const entries of [undefined, "a", { a: "b" }]) {
    await assert.rejects(zipBytes(entries), /TypeError.*"entries" must be an iterable/);
  }
  const once = new Blob(["a"]).stream();
  for (
    const [entries, message] of [
      [[null], /TypeError.*"entry" must be an object, got null/],
      [[{ data: "" }], /TypeError.*"name" must be a string/],
      [[{ name: "a" }], /TypeError: Cannot add "a" to a zip: "data" must be .*got undefined/],
      [[{ name: "a", data: new ArrayBuffer(1) }], /TypeError.*"data"/],
      [[{ name: "a", data: Readable.from([1]) }], /TypeError.*"chunk"/],
      [[{ name: "a/", data: "lost" }], /TypeError.*"data" must be left out for a folder/],
      [[{ name: "a", data: "", mode: "644" }], /TypeError.*"mode"/],
      [[{ name: "a", data: "", mode: 0o40755 }], /RangeError.*"mode"/],
      [[{ name: "a", data: "", modified: "2020" }], /TypeError.*"modified"/],
      [[{ name: "a", data: "", modified: new Date(NaN) }], /RangeError.*"modified"/],
      [[{ name: "a", data: once }, { name: "b", data: once }], /TypeError.*stream is given twice/],
    ]
  ) await assert.rejects(zipBytes(entries), message);
  await assert.rejects(zipBytes([], { level: 10 }), /RangeError.*"level"/);
  await assert.rejects(zipBytes([], { password: "" }), /RangeError.*"password"/);
  await assert.rejects(zipBytes([], { password: 1234 }), /TypeError.*"password".*type number$/);
});
