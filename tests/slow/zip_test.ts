import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { createZip, openZip, zipBytes, zipStream } from "../../zip/mod.ts";
import { noteSkip, skipWithout } from "../support/programs.ts";
import { tempDir } from "../support/temp_dir.ts";
import { JUDGES, run } from "../support/zip_judges.ts";

const MEBIBYTE = Buffer.alloc(2 ** 20);
const HUGE = 4097 * MEBIBYTE.length;
const timeout = 1_200_000;

/** The files are sparse where the disk allows it, but for one copy. */
const { bavail, bsize } = fs.statfsSync(tmpdir());
const skip = bavail * bsize < 3.2 * HUGE &&
  noteSkip("an entry above 4 GiB needs 14 GB of free disk");

async function* zeros() {
  for (let at = 0; at < HUGE; at += MEBIBYTE.length) yield MEBIBYTE;
}

function around(data) {
  return [{ name: "before", data: "before" }, { name: "huge", data }, {
    name: "after",
    data: "after",
  }];
}

async function digest(produce) {
  const sum = { size: 0, crc: 0 };
  await produce((chunk) => {
    sum.size += chunk.length;
    if (chunk.length > 0) sum.crc = crc32(chunk, sum.crc);
  });
  return sum;
}

/** Every judge, and this package, must give these parts, one after the other. */
async function assertReproduced(t, path, parts) {
  const expected = await digest(async (add) => {
    for (const part of parts) {
      if (typeof part === "string") add(Buffer.from(part));
      else for await (const chunk of part) add(chunk);
    }
  });
  for (const { name, skip, print } of JUDGES) {
    await t.test(name, { skip }, async () => {
      assert.deepEqual(await digest((add) => print(path, add)), expected);
    });
  }
  using archive = await openZip(path);
  const ours = await digest(async (add) => {
    for (const { name } of archive.entries) {
      for await (const chunk of archive.stream(name)) add(chunk);
    }
  });
  assert.deepEqual(ours, expected);
}

async function saveSparse(path, stream) {
  const fd = fs.openSync(path, "w");
  let at = 0;
  for await (const chunk of stream) {
    if (!MEBIBYTE.subarray(0, chunk.length).equals(chunk)) {
      fs.writeSync(fd, chunk, 0, chunk.length, at);
    }
    at += chunk.length;
  }
  fs.ftruncateSync(fd, at);
  fs.closeSync(fd);
}

test("an archive of 70,000 entries is read by all", { timeout }, async (t) => {
  const entries = Array.from({ length: 70_000 }, (_, n) => (
    { name: `${n % 100}/${n}`, data: n % 500 === 499 ? `entry ${n}\n` : "" }
  ));
  using dir = tempDir({ "a.zip": await zipBytes(entries) });
  await assertReproduced(t, dir.at("a.zip"), entries.map(({ data }) => data));
});

test("an archive of 65,540 entries from Python takes another", {
  skip: skipWithout("python3") || skipWithout("unzip"),
  timeout,
}, async () => {
  using dir = tempDir({ last: "the end" });
  const python = (code) => run(dir.path, "python3", "-c", `import zipfile\n${code}`);
  await python(`with zipfile.ZipFile('a.zip', 'w') as archive:
    for index in range(65539): archive.writestr(str(index), '')`);
  await createZip(dir.at("a.zip"), dir.at("last"), { append: true });
  const code = "z = zipfile.ZipFile('a.zip'); print(len(z.namelist()), z.read('last'))";
  assert.equal((await python(code)).trim(), "65540 b'the end'");
  await run(dir.path, "unzip", "-tq", "a.zip");
});

test(
  "a compressed entry above 4 GiB, of unknown length, is read by all",
  { timeout },
  async (t) => {
    using dir = tempDir();
    await saveSparse(dir.at("a.zip"), zipStream(around(zeros()), { level: 1 }));
    await assertReproduced(t, dir.at("a.zip"), ["before", zeros(), "after"]);
  },
);

test("an archive above 4 GiB takes a file above 4 GiB, and is read by all", {
  skip,
  timeout,
}, async (t) => {
  using dir = tempDir({ file: "" });
  fs.truncateSync(dir.at("file"), HUGE);
  await saveSparse(dir.at("a.zip"), zipStream(around(zeros()), { level: 0 }));
  await createZip(dir.at("a.zip"), dir.at("file"), { append: true, level: 1 });
  await assertReproduced(t, dir.at("a.zip"), ["before", zeros(), "after", zeros()]);
});
