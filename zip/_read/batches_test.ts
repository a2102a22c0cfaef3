import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { forgeZip, noise, prose } from "../../tests/support/zip.ts";
import { ArchiveFile } from "./archive_file.ts";
import { unpackBatches } from "./batches.ts";
import { readDirectory } from "./directory.ts";

/** The checksums of each batch, or `undefined` for one that must be unpacked entry by entry. */
async function batchesOf(forged) {
  const file = new ArchiveFile("test", forgeZip(forged.map((entry) => ({ name: "a", ...entry }))));
  const { entries } = await readDirectory(file, { maxEntries: Infinity });
  const batches = [];
  for await (const { contents } of unpackBatches(file, entries)) {
    batches.push(contents?.map((content) => crc32(Buffer.from(content))));
  }
  return batches;
}

test("unpackBatches() unpacks small entries together, stored, deflated or empty", async () => {
  const entries = Array.from({ length: 200 }, (_, n) => ({
    content: n % 2 ? prose(n % 7 * 900) : noise(n),
    method: n % 3 ? 8 : 0,
  }));
  const batches = await batchesOf([...entries, { content: prose(2_000_000), method: 8 }]);
  assert.equal(batches.pop(), undefined);
  assert.equal(batches.length, 2);
  assert.deepEqual(batches.flat(), entries.map(({ content }) => crc32(content)));
});

test("unpackBatches() gives nothing of a batch in which one entry takes another's place", async () => {
  // The first entry ends its gzip member itself, and adds one of its own for the second.
  const data = Buffer.concat([gzipSync("one").subarray(10), gzipSync("own"), Buffer.alloc(4)]);
  const entries = [{ content: "one", data, method: 8 }, { content: "two", method: 8 }];
  assert.deepEqual(await batchesOf(entries), [undefined]);
});

test("unpackBatches() gives nothing of a batch that holds more than it declares", async () => {
  const data = deflateRawSync(Buffer.alloc(5_000_000));
  assert.deepEqual(await batchesOf([{ content: "a", data, method: 8 }]), [undefined]);
});
