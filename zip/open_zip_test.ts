import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { openFiles } from "../tests/support/faults.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { forgeZip, noise, prose } from "../tests/support/zip.ts";
import { listZip } from "./list_zip.ts";
import { openZip } from "./open_zip.ts";
import { zipBytes } from "./zip_bytes.ts";

const LARGE = 1_200_000;
const password = "right";

async function streamed(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function sourcesOf(dir, bytes) {
  return [pathToFileURL(dir.write("a.zip", bytes)), bytes, new Blob([bytes])];
}

/** A `Blob` whose reads can be watched, or made to fail. */
function watched(bytes, onRead) {
  const blob = new Blob([bytes]);
  const slice = (start, end) => (onRead(end - start), blob.slice(start, end));
  return { size: blob.size, slice, arrayBuffer: () => assert.fail("All of it was read") };
}

test("openZip() reads and streams entries from a path, bytes or a Blob, all at once", async () => {
  const files = { empty: prose(0), small: prose(999), text: prose(LARGE), noise: noise(LARGE) };
  const entries = Object.entries(files).map(([name, data]) => ({ name, data }));
  using dir = tempDir();
  for (const options of [{}, { level: 0 }, { password }]) {
    for (const source of sourcesOf(dir, await zipBytes(entries, options))) {
      await using archive = await openZip(source, options);
      const { read, stream } = archive;
      assert.deepEqual(archive.entries, await listZip(source));
      await Promise.all(entries.map(async ({ name, data }) => {
        for (const bytes of await Promise.all([read(name), streamed(stream(name))])) {
          assert.ok(data.equals(bytes), name);
        }
      }));
    }
  }
  assert.deepEqual(openFiles(dir.path), []);
});

test("openZip() reads only what is asked for", async () => {
  const big = { content: noise(LARGE) };
  const bytes = forgeZip([{ name: "a", ...big }, { name: "b", content: "b" }, {
    name: "c",
    ...big,
  }]);
  let read = 0;
  using archive = await openZip(watched(bytes, (length) => read += length));
  archive.stream("a");
  assert.equal(await archive.readText("b"), "b");
  assert.ok(read < 100_000, `${read} bytes`);
});

test("openZip() hands out bytes that are the caller's own", async () => {
  using archive = await openZip(forgeZip([{ name: "a", content: "text" }]));
  (await archive.read("a")).fill(0);
  for await (const chunk of archive.stream("a")) chunk.fill(0);
  assert.equal(await archive.readText("a"), "text");
});

test("openZip() finds an entry by its listed name, and the last of several", async () => {
  using archive = await openZip(forgeZip([
    { name: "a\\b", content: "first" },
    { name: "a/b", content: "last" },
    { name: "__proto__", link: "target" },
    { name: "folder/" },
  ]));
  assert.equal(await archive.readText("a/b"), "last");
  assert.equal(await archive.readText("__proto__"), "target");
  const missing = { name: "RangeError", code: "ENOENT", message: /"constructor" is not in/ };
  await assert.rejects(archive.read("constructor"), missing);
  assert.throws(() => archive.stream("constructor"), missing);
  for (const name of ["folder", "folder/"]) {
    await assert.rejects(archive.read(name), { code: "EISDIR" });
  }
});

test("readText() takes text as people save it, and guesses no code page", async () => {
  using archive = await openZip(forgeZip([
    { name: "marked", content: "\ufeffcafé" },
    { name: "wide", content: Buffer.from("\ufeffcafé", "utf16le") },
    { name: "old.txt", content: Buffer.from("café", "latin1") },
  ]));
  for (const name of ["marked", "wide"]) assert.equal(await archive.readText(name), "café");
  assert.equal(await archive.readText("old.txt", { encoding: "windows-1252" }), "café");
  await assert.rejects(archive.readText("old.txt"), {
    name: "ParseError",
    file: "old.txt",
    column: 4,
  });
});

test("openZip() holds its limits on every kind of source", async () => {
  using dir = tempDir();
  const liar = { name: "liar", content: prose(LARGE), method: 8, size: 5 };
  for (const source of sourcesOf(dir, forgeZip([{ name: "a", content: "12345" }, liar]))) {
    await assert.rejects(openZip(source, { maxBytes: 9 }), {
      name: "LimitError",
      option: "maxBytes",
    });
    await assert.rejects(openZip(source, { maxEntries: 1 }), { option: "maxEntries" });
    using archive = await openZip(source, { maxBytes: 10, maxEntries: 2 });
    await assert.rejects(archive.readText("a", { maxBytes: 4 }), { name: "LimitError", limit: 4 });
    await assert.rejects(archive.read("liar"), /holds more bytes than it declares/);
  }
  assert.deepEqual(openFiles(dir.path), []);
  using huge = await openZip(forgeZip([{ name: "a", size: 4e9 }]));
  await assert.rejects(huge.read("a"), { name: "LimitError", limit: 500 * 1024 ** 2 });
});

test("openZip() reads good entries beside those that it cannot", async () => {
  using archive = await openZip(forgeZip([
    { name: "damaged", content: noise(LARGE), crc: 1 },
    { name: "bzip2", method: 12 },
    { name: "good", content: "text" },
  ]));
  await assert.rejects(streamed(archive.stream("damaged")), /ParseError.*wrong CRC/);
  await assert.rejects(archive.read("bzip2"), /ParseError.*compressed with bzip2/);
  assert.equal(await archive.readText("good"), "text");
});

test("openZip() says that a password is wrong or missing, and streams nothing", async () => {
  const bytes = await zipBytes([{ name: "a", data: prose(LARGE) }], { password });
  for (
    const [password, message] of [[undefined, /no "password"/], ["wrong", /password .*is wrong/]]
  ) {
    using archive = await openZip(bytes, { password });
    await assert.rejects(archive.read("a"), { name: "ParseError", message });
    await assert.rejects(archive.stream("a").getReader().read(), { name: "ParseError", message });
  }
});

test("openZip() gives the right content or an error for any change to AES", async () => {
  const data = prose(50);
  const good = await zipBytes([{ name: "a", data }], { password });
  const change = [fc.nat(good.length - 1), fc.integer({ min: 1, max: 255 })];
  await fc.assert(fc.asyncProperty(...change, async (at, mask) => {
    try {
      using archive = await openZip(good.with(at, good[at] ^ mask), { password });
      for (const { name, isDirectory } of archive.entries) {
        if (!isDirectory) assert.ok(data.equals(await archive.read(name)));
      }
    } catch (error) {
      assert.match(error.name, /^(Parse|Limit)Error$/, error.stack);
    }
  }));
  for (const level of [0, 6]) {
    const bytes = await zipBytes([{ name: "a", data: noise(LARGE) }], { password, level });
    bytes[1000] ^= 1;
    using archive = await openZip(bytes, { password });
    await assert.rejects(archive.read("a"), /wrong authentication code/);
  }
});

test("openZip() passes on the error of a Blob that cannot be read", async () => {
  const failure = new Error("The upload is gone");
  let isGone = true;
  const blob = watched(forgeZip([{ name: "a", content: noise(LARGE), method: 8 }]), (length) => {
    if (isGone || length > 100_000) throw failure;
  });
  await assert.rejects(openZip(blob), (error) => error === failure);
  isGone = false;
  using archive = await openZip(blob);
  await assert.rejects(archive.read("a"), (error) => error === failure);
});

test("close() fails the reads that are under way, and those after it", async () => {
  using dir = tempDir({ "a.zip": forgeZip([{ name: "a", content: noise(4 * LARGE), method: 8 }]) });
  using archive = await openZip(dir.at("a.zip"));
  const [cancelled, reader] = [1, 2].map(() => archive.stream("a").getReader());
  await Promise.all([cancelled.read(), reader.read()]);
  await cancelled.cancel();
  const reading = archive.read("a");
  archive.close();
  assert.deepEqual(openFiles(dir.path), []);
  await Promise.all(
    [reading, reader.read(), archive.read("a")].map((failing) =>
      assert.rejects(failing, /a\.zip" has been closed/)
    ),
  );
});

test("openZip() rejects wrong arguments", async () => {
  await assert.rejects(openZip(new ArrayBuffer(1)), /TypeError.*"source" must be .*Uint8Array/);
  await assert.rejects(openZip({ ...watched("", () => {}), size: 2 ** 32 }), /RangeError.*4 GiB/);
  await assert.rejects(openZip("a", { password: null }), /TypeError.*"password".*null/);
  await assert.rejects(openZip("a", { maxBytes: -1 }), /RangeError.*"maxBytes"/);
  using archive = await openZip(forgeZip([{ name: "a" }]));
  await assert.rejects(archive.read(archive.entries[0]), /TypeError.*"name"/);
  await assert.rejects(archive.readText("a", { encoding: "klingon" }), /RangeError.*"encoding"/);
});
