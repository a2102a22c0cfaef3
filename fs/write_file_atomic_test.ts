import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  chownSync,
  createReadStream,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
} from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { runCommand } from "../tests/support/child.ts";
import { openFiles } from "../tests/support/faults.ts";
import { NEEDS_LINKS, NEEDS_POSIX } from "../tests/support/file_system.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { writeFileAtomic } from "./write_file_atomic.ts";

const modeOf = (path) => statSync(path).mode & 0o7777;

async function* chunks(...items) {
  yield* items;
}

test("writeFileAtomic() writes text, bytes and every kind of stream", async () => {
  using dir = tempDir({ source: "café" });
  const bytes = Buffer.from("_café_").subarray(1, -1);
  const streams = [
    new Response(bytes).body,
    chunks("ca", "", "fé"),
    createReadStream(dir.at("source")),
  ];
  for (const data of ["café", bytes, ...streams]) {
    await writeFileAtomic(pathToFileURL(dir.write("a", "older and longer")), data);
    assert.equal(readFileSync(dir.at("a"), "utf8"), "café");
  }
  await writeFileAtomic(dir.at("n".repeat(255)), chunks());
  assert.deepEqual(readdirSync(dir.path).sort(), ["a", "n".repeat(255), "source"]);
});

test("writeFileAtomic() keeps the order of small and large chunks from a reused buffer", async () => {
  using dir = tempDir();
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(20_000), { maxLength: 20, size: "max" }), async (sizes) => {
      const shared = new Uint8Array(20_000);
      async function* source() {
        for (const [index, size] of sizes.entries()) yield shared.fill(index).subarray(0, size);
      }
      await writeFileAtomic(dir.at("a"), source());
      const expected = Buffer.concat(sizes.map((size, index) => Buffer.alloc(size, index)));
      assert.ok(expected.equals(readFileSync(dir.at("a"))));
    }),
    { numRuns: 20 },
  );
});

test("writeFileAtomic() joins a surrogate pair that two chunks share", async () => {
  using dir = tempDir();
  await writeFileAtomic(
    dir.at("a"),
    chunks("a\ud83d", "\ude00\ud83d", Uint8Array.of(98), "\ud83d"),
  );
  assert.equal(readFileSync(dir.at("a"), "utf8"), "a😀\ufffdb\ufffd");
});

test("writeFileAtomic() keeps the mode and owner, unless given a mode", NEEDS_POSIX, async () => {
  using dir = tempDir({ a: "", plain: "" });
  if (process.getuid() === 0) chownSync(dir.at("a"), 1234, 4321);
  chmodSync(dir.at("a"), 0o767);
  const { uid, gid } = statSync(dir.at("a"));
  await writeFileAtomic(dir.at("a"), "x");
  const after = statSync(dir.at("a"));
  assert.deepEqual([modeOf(dir.at("a")), after.uid, after.gid], [0o767, uid, gid]);
  await writeFileAtomic(dir.at("a"), "x", { mode: 0o600 });
  assert.equal(modeOf(dir.at("a")), 0o600);
  await writeFileAtomic(dir.at("new"), "x");
  assert.equal(modeOf(dir.at("new")), modeOf(dir.at("plain")));
});

test("writeFileAtomic() never shows a private file's data to others", NEEDS_POSIX, async () => {
  using dir = tempDir();
  async function* secret() {
    yield readdirSync(dir.path).map((name) => modeOf(dir.at(name)).toString(8)).join();
  }
  await writeFileAtomic(dir.at("key"), secret(), { mode: 0o600 });
  assert.equal(readFileSync(dir.at("key"), "utf8"), "600");
});

test(
  "writeFileAtomic() writes through symbolic links, dangling ones too",
  NEEDS_LINKS,
  async () => {
    using dir = tempDir({ "deep/real/keep": "" });
    symlinkSync("deep/real", dir.at("folder"));
    symlinkSync("../target", dir.at("deep/real/link"));
    symlinkSync(dir.at("folder/link"), dir.at("first"));
    for (const text of ["created", "replaced"]) {
      await writeFileAtomic(dir.at("first"), text);
      assert.equal(readFileSync(dir.at("deep/target"), "utf8"), text);
      assert.equal(readlinkSync(dir.at("folder/link")), "../target");
    }
    symlinkSync("loop", dir.at("loop"));
    await assert.rejects(writeFileAtomic(dir.at("loop"), ""), { code: "ELOOP" });
  },
);

test(
  "writeFileAtomic() writes into a named pipe, and does not replace it",
  NEEDS_POSIX,
  async () => {
    using dir = tempDir();
    spawnSync("mkfifo", [dir.at("pipe")]);
    const reader = runCommand(["cat", dir.at("pipe")]);
    await writeFileAtomic(dir.at("pipe"), "through");
    assert.equal((await reader).stdout, "through");
    assert.ok(lstatSync(dir.at("pipe")).isFIFO());
  },
);

test("writeFileAtomic() leaves one whole version when calls overlap", async () => {
  using dir = tempDir();
  const versions = [..."abcdefgh"].map((letter) => letter.repeat(100_000));
  await Promise.all(versions.map((text) => writeFileAtomic(dir.at("a"), text)));
  assert.ok(versions.includes(readFileSync(dir.at("a"), "utf8")));
  assert.deepEqual(readdirSync(dir.path), ["a"]);
});

test("writeFileAtomic() changes nothing when the source fails", async () => {
  using dir = tempDir({ a: "old" });
  const failure = Object.assign(new Error("cut"), { code: "ECONNRESET" });
  async function* failing() {
    yield new Uint8Array(100_000);
    throw failure;
  }
  await assert.rejects(writeFileAtomic(dir.at("a"), failing()), (error) => error === failure);
  assert.equal(failure.message, "cut");
  await assert.rejects(writeFileAtomic(dir.at("a"), chunks("x", undefined)), /"chunk" must be/);
  const missing = createReadStream(dir.at("no"));
  await assert.rejects(writeFileAtomic(dir.at("a"), missing), { code: "ENOENT" });
  assert.equal(readFileSync(dir.at("a"), "utf8"), "old");
  assert.deepEqual([readdirSync(dir.path), openFiles(dir.path)], [["a"], []]);
});

test("writeFileAtomic() gives up on a stalled source when aborted", async () => {
  using dir = tempDir();
  let controller, cancelled;
  const stall = () => new Promise(() => setImmediate().then(() => controller.abort("stop")));
  const cancel = (reason) => cancelled = reason;
  const stream = new ReadableStream({ pull: stall, cancel }, { highWaterMark: 0 });
  async function* generator() {
    yield await stall();
  }
  for (const source of [stream, generator()]) {
    controller = new AbortController();
    const writing = writeFileAtomic(dir.at("a"), source, { signal: controller.signal });
    await assert.rejects(writing, (reason) => reason === "stop");
  }
  assert.deepEqual([cancelled, stream.locked, readdirSync(dir.path)], ["stop", false, []]);
});

test("writeFileAtomic() names the destination, and closes the source, if it cannot start", async () => {
  using dir = tempDir({ source: "x" });
  const path = dir.at("no/a");
  const source = createReadStream(dir.at("source"));
  await assert.rejects(writeFileAtomic(path, source), {
    code: "ENOENT",
    path,
    message: /no[\\/]a'/,
  });
  assert.ok(source.destroyed);
  await assert.rejects(writeFileAtomic(dir.path, ""), { code: "EISDIR", path: dir.path });
});

test("writeFileAtomic() rejects wrong arguments", async () => {
  using dir = tempDir();
  for (const data of [null, { a: 1 }, ["a"], new Uint16Array(1)]) {
    await assert.rejects(writeFileAtomic(dir.at("a"), data), /"data" must be/);
  }
  await assert.rejects(writeFileAtomic(dir.at("a"), "", { mode: "600" }), /"mode" must be/);
});

test("writeFileAtomic() splits no character of a long text", async () => {
  using dir = tempDir();
  for (const text of ["😀".repeat(1_100_000), `a${"😀".repeat(1_100_000)}`]) {
    await writeFileAtomic(dir.at("long"), text);
    assert.ok(readFileSync(dir.at("long"), "utf8") === text);
  }
});
