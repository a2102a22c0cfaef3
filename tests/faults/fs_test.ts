import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import {
  chmodSync,
  chownSync,
  createReadStream,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { copyFile, moveFile, writeFileAtomic, writeJson } from "../../fs/mod.ts";
import { pipeToFile } from "../../io/pipe_to_file.ts";
import { runScript, startScript } from "../support/child.ts";
import {
  descriptorLimit,
  openFiles,
  otherDevice,
  skipDescriptorLimit,
  skipOtherDevice,
  skipSmallDisk,
  skipUnprivileged,
  smallDisk,
  UNPRIVILEGED,
} from "../support/faults.ts";
import { tempDir } from "../support/temp_dir.ts";
import { skipOnWindows } from "../support/windows.ts";

const read = (path) => readFileSync(path, "utf8");

/** Kills a child as soon as a temporary file in `folder` holds data. */
async function killMidWrite(child, folder) {
  const isWriting = () =>
    readdirSync(folder).some((name) =>
      name.endsWith(".tmp") && statSync(join(folder, name), { throwIfNoEntry: false })?.size > 0
    );
  await child.printed(/started/);
  while (!isWriting() && child.process.exitCode === null) await setImmediate();
  child.process.kill("SIGKILL");
  assert.equal((await child.done).signal, "SIGKILL");
}

test("writeFileAtomic() leaves the old file when the process is killed mid-write", async () => {
  using dir = tempDir({ a: "old" });
  await using child = startScript(
    `import { writeFileAtomic } from "@/fs/write_file_atomic.ts";
    async function* source() {
      yield new Uint8Array(1e6);
      console.log("started");
      await new Promise(() => setInterval(() => {}, 1000));
    }
    await writeFileAtomic("a", source());`,
    { cwd: dir.path },
  );
  await killMidWrite(child, dir.path);
  assert.equal(read(dir.at("a")), "old");
});

test("moveFile() leaves both files whole when the process is killed mid-copy", {
  skip: skipOtherDevice(),
}, async () => {
  const content = randomBytes(4e6);
  using from = otherDevice({ a: content });
  using to = tempDir({ a: "old" });
  // The child blocks itself once part of the copy is written, so the kill cannot come late.
  await using child = startScript(
    `import { readdirSync, statSync, writeSync } from "node:fs";
    import { moveFile } from "@/fs/move_file.ts";
    const { signal } = new AbortController();
    signal.throwIfAborted = () => {
      if (!readdirSync(".").some((name) => name !== "a" && statSync(name).size > 0)) return;
      writeSync(1, "started");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    };
    await moveFile(process.argv[2], "a", { overwrite: true, signal });`,
    { cwd: to.path, args: [from.at("a")] },
  );
  await killMidWrite(child, to.path);
  assert.equal(read(to.at("a")), "old");
  assert.ok(content.equals(readFileSync(from.at("a"))));
});

test("a full disk keeps the old file and the source, and leaves nothing behind", {
  skip: skipSmallDisk(),
}, async () => {
  const content = randomBytes(1e6);
  using dir = tempDir({ big: content });
  using disk = smallDisk();
  const path = disk.write("a", "old");
  const stream = createReadStream(dir.at("big"));
  for (
    const call of [
      () => writeFileAtomic(path, content),
      () => writeFileAtomic(path, stream),
      () => pipeToFile(new Blob([content]).stream(), path),
      () => writeJson(path, "x".repeat(1e6)),
      () => copyFile(dir.at("big"), path, { overwrite: true }),
      () => moveFile(dir.at("big"), path, { overwrite: true }),
    ]
  ) {
    await assert.rejects(call(), { code: "ENOSPC", path });
    assert.deepEqual([read(path), readdirSync(disk.path), openFiles(disk.path)], [
      "old",
      ["a"],
      [],
    ]);
  }
  assert.ok(stream.destroyed);
  assert.ok(content.equals(readFileSync(dir.at("big"))));
});

test("moveFile() to another device keeps content, mode, time and links", {
  skip: skipOnWindows("files have no POSIX modes") || skipOtherDevice(),
}, async () => {
  using from = tempDir({ a: "text", b: "second" });
  using to = otherDevice();
  chmodSync(from.at("a"), 0o567);
  utimesSync(from.at("a"), 1000, 1_700_000_000.25);
  symlinkSync("a", from.at("link"));
  for (const name of ["a", "link"]) await moveFile(from.at(name), to.at(name));
  const { mode, mtimeMs } = statSync(to.at("a"));
  assert.deepEqual([mode & 0o7777, Math.round(mtimeMs)], [0o567, 1_700_000_000_250]);
  assert.deepEqual([read(to.at("a")), readlinkSync(to.at("link"))], ["text", "a"]);
  await assert.rejects(moveFile(from.at("b"), to.at("a")), { code: "EEXIST" });
  await moveFile(from.at("b"), to.at("a"), { overwrite: true });
  assert.deepEqual([read(to.at("a")), readdirSync(from.path)], ["second", []]);
  assert.deepEqual(readdirSync(to.path).sort(), ["a", "link"]);
});

test("a denied permission is reported with its path, and nothing is lost", {
  skip: skipUnprivileged(),
}, async () => {
  using dir = tempDir({ "closed/a": "", "fixed/a": "old", "open/a": "new", "secret": "1" });
  symlinkSync("closed/a", dir.at("link"));
  const modes = { closed: 0, fixed: 0o555, secret: 0 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(dir.at(name), mode);
  const { stdout, stderr } = await runScript(
    `import * as fs from "@/fs/mod.ts";
    const report = (error) => console.log(error.code, error.path);
    for (const call of [
      () => fs.readJson("secret", { fallback: 0 }),
      () => fs.readLines("secret").next(),
      () => fs.hashFile("secret"),
      () => fs.copyFile("secret", "open/b"),
      () => fs.isFile("closed/a"),
      () => fs.writeFileAtomic("fixed/a", "new"),
      () => fs.createUniqueFile("fixed", "b"),
      () => fs.moveFile("fixed/a", "open/b"),
      () => fs.moveFile("open/a", "fixed/b"),
      () => fs.remove("fixed"),
      () => fs.listDir(".", { recursive: true }),
    ]) await call().then(() => console.log("allowed"), report);
    console.log(...await fs.listDir(".", { recursive: true, type: "file", onError: report }));`,
    { cwd: dir.path, wrapper: UNPRIVILEGED },
  );
  for (const name of Object.keys(modes)) chmodSync(dir.at(name), 0o700);
  const denied = "secret secret secret secret closed/a fixed/a fixed/b fixed/a open/a fixed/a " +
    "closed link closed";
  const expected = denied.split(" ").map((path) => `EACCES ${path}\n`).join("");
  assert.equal(stdout, `${expected}secret fixed/a open/a\n`, stderr);
  assert.equal(read(dir.at("fixed/a")), "old");
});

test("1,000 files are handled, all at once, under a limit of 256 descriptors", {
  skip: skipDescriptorLimit(),
}, async () => {
  // Memory, where there is such a device, spares the disk thousands of flushes.
  using dir = skipOtherDevice() ? tempDir() : otherDevice();
  const { stdout, stderr } = await runScript(
    `import * as fs from "@/fs/mod.ts";
    import { detectMime } from "@/mime/mod.ts";
    const all = (count, call) => Promise.all(Array.from({ length: count }, (_, n) => call(n)));
    const distinct = (values) => console.log(new Set(values).size);
    await all(400, (n) => fs.ensureDir("data/" + n));
    await all(1000, (n) => fs.writeJson("data/" + n + ".json", n));
    distinct(Object.values(await fs.readJsonDir("data")));
    distinct(await all(1000, (n) => fs.readJson("data/" + n + ".json")));
    distinct(await all(1000, (n) => fs.hashFile("data/" + n + ".json")));
    distinct(await all(400, (n) => detectMime("data/" + n + ".json")));
    await all(400, (n) => fs.copyFile("data/" + n + ".json", "data/" + n + "/copy"));
    await all(400, (n) => fs.touch("data/" + n + "/stamp"));
    distinct(await all(400, (n) => fs.createUniqueFile("data/" + n, "stamp")));
    distinct((await all(400, (n) => fs.listDir("data/" + n))).flat());
    const paths = [];
    for await (const path of fs.walk("data", { type: "file" })) paths.push(path);
    distinct(paths);
    await fs.remove("data");`,
    { cwd: dir.path, wrapper: descriptorLimit(256), timeout: 300_000 },
  );
  assert.equal(stdout, "1000\n1000\n1000\n1\n400\n1200\n2200\n", stderr);
  assert.deepEqual(readdirSync(dir.path), []);
});

test("writeFileAtomic() drops a set-user-ID bit if it cannot keep the owner", {
  skip: process.getuid?.() === 0 ? skipUnprivileged() : "only root can give a file away",
}, async () => {
  using dir = tempDir({ a: "old" });
  chownSync(dir.at("a"), 1234, 4321);
  chmodSync(dir.at("a"), 0o4755);
  const { stderr } = await runScript(
    `import { writeFileAtomic } from "@/fs/write_file_atomic.ts";
    await writeFileAtomic("a", "new");`,
    { cwd: dir.path, wrapper: UNPRIVILEGED },
  );
  assert.deepEqual([read(dir.at("a")), statSync(dir.at("a")).mode], ["new", 0o100755], stderr);
});
