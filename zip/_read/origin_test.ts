import assert from "node:assert/strict";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { Readable } from "node:stream";
import { test } from "node:test";
import { LimitError } from "../../errors/limit_error.ts";
import { runScript } from "../../tests/support/child.ts";
import { openFiles } from "../../tests/support/faults.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { skipOnWindows } from "../../tests/support/windows.ts";
import { contentsOf, forgeZip, noise } from "../../tests/support/zip.ts";
import { extractZip, listZip, openZip } from "../mod.ts";

const BYTES = forgeZip([{ name: "a", content: "text" }, {
  name: "big",
  content: noise(1_500_000),
}]);
const READERS = [
  listZip,
  async (source, options) => (await openZip(source, options)).close(),
  async (source, options) => {
    using dir = tempDir();
    await extractZip(source, dir.at("out"), options);
  },
];

/**
 * Checks that no file which is opened in the temporary folder is left, open or named. It does not
 * set TMPDIR, because Deno's test files share one environment.
 */
function watchTemporaryFiles() {
  const { openSync } = fs;
  const paths = [];
  fs.openSync = (path, ...rest) => {
    if (dirname(String(path)) === tmpdir()) paths.push(path);
    return openSync(path, ...rest);
  };
  return {
    [Symbol.dispose]() {
      fs.openSync = openSync;
      assert.notEqual(paths.length, 0);
      const open = openFiles(tmpdir());
      const isLeft = (path) => fs.existsSync(path) || open.some((file) => file.startsWith(path));
      assert.deepEqual(paths.filter(isLeft), []);
    },
  };
}

/** An endless stream, which notes why it was cancelled. */
function endless(pull = (controller) => controller.enqueue(new Uint8Array(100))) {
  const stream = new ReadableStream({ pull, cancel: (reason) => void (stream.reason = reason) });
  return stream;
}

test("the readers take a web stream, a Node stream, and chunks that share a buffer", async () => {
  using _ = watchTemporaryFiles();
  using dir = tempDir();
  async function* reusing() {
    const buffer = new Uint8Array(70_001);
    for (let at = 0; at < BYTES.length; at += buffer.length) {
      yield buffer.subarray(0, BYTES.copy(buffer, 0, at));
    }
  }
  await extractZip(BYTES, dir.at("expected"));
  for (const stream of [() => new Response(BYTES).body, () => Readable.from([BYTES]), reusing]) {
    assert.deepEqual(await listZip(stream()), await listZip(BYTES));
    using archive = await openZip(stream(), { maxArchiveBytes: BYTES.length });
    assert.equal(await archive.readText("a"), "text");
    await extractZip(stream(), dir.at("out"), { overwrite: true });
    assert.deepEqual(contentsOf(dir.at("out")), contentsOf(dir.at("expected")));
  }
});

test("the readers stop a stream at maxArchiveBytes, and cancel it", async () => {
  using _ = watchTemporaryFiles();
  for (const read of READERS) {
    const stream = endless();
    const error = await read(stream, { maxArchiveBytes: 999 }).then(assert.fail, (error) => error);
    assert.ok(error instanceof LimitError, error.stack);
    assert.deepEqual([error.limit, error.option, stream.reason], [999, "maxArchiveBytes", error]);
    await read(BYTES, { maxArchiveBytes: 999 });
    await assert.rejects(read(BYTES, { maxArchiveBytes: -1 }), /RangeError.*"maxArchiveBytes"/);
  }
});

test("the readers cancel a stalled stream at an abort", async () => {
  using _ = watchTemporaryFiles();
  for (const read of READERS) {
    const controller = new AbortController();
    const { signal } = controller;
    for (const stream of [endless(() => controller.abort("stop")), endless()]) {
      await assert.rejects(read(stream, { signal }), (error) => error === "stop");
      assert.equal(stream.reason, "stop");
    }
  }
});

test("the readers report a stream that fails, is cut short or holds text", async () => {
  using _ = watchTemporaryFiles();
  const failure = new Error("The upload is gone");
  for (const read of READERS) {
    const failing = endless((controller) => controller.error(failure));
    await assert.rejects(read(failing), (error) => error === failure);
    await assert.rejects(read(Readable.from([BYTES.subarray(0, 5000)])), {
      name: "ParseError",
      message: /its directory is missing, as after an unfinished download$/,
      file: undefined,
    });
    await assert.rejects(read(Readable.from(["PK"])), /TypeError.*"chunk" must be/);
  }
});

test("a stream goes to a private file as it arrives, and a kill leaves nothing", {
  skip: skipOnWindows("it has no Unix modes"),
}, async () => {
  using dir = tempDir();
  const { stdout, stderr, signal } = await runScript(
    `import { listZip } from "@/zip/mod.ts"; import fs from "node:fs"; import process from "node:process";
    const real = fs.openSync;
    let fd;
    fs.openSync = (...args) => fd = real(...args);
    await listZip((async function* () {
      yield new Uint8Array(5000);
      const { size, mode } = fs.fstatSync(fd);
      fs.writeSync(1, size + " " + (mode & 0o777).toString(8));
      process.kill(process.pid, "SIGKILL");
    })());`,
    { env: { TMPDIR: dir.path } },
  );
  assert.deepEqual([stdout, signal], ["5000 600", "SIGKILL"], stderr);
  assert.deepEqual(fs.readdirSync(dir.path).filter((name) => name.endsWith(".tmp")), []);
});
