import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import {
  copyFile,
  createUniqueFile,
  ensureDir,
  ensureFile,
  ensureSymlink,
  exists,
  fileAge,
  findUp,
  glob,
  hashFile,
  isDirectory,
  isFile,
  listDir,
  modifiedTime,
  move,
  moveFile,
  readJson,
  readJsonDir,
  readJsonLines,
  readLines,
  readText,
  remove,
  touch,
  updateJson,
  walk,
  withFileLock,
  writeFileAtomic,
  writeJson,
  writeJsonLines,
} from "../../fs/mod.ts";
import { pipeToFile, readAll } from "../../io/mod.ts";
import { detectMime, isMime } from "../../mime/mod.ts";
import { openFiles, otherDevice, skipOtherDevice } from "../support/faults.ts";
import { tempDir } from "../support/temp_dir.ts";

const CONTENT = `${"line".repeat(250)}\n`.repeat(200);
const FILES = {
  "from": CONTENT,
  "to": "old",
  "tree/a.json": "1",
  "tree/b.json": "2",
  "tree/c/d": "",
};

async function drain(items) {
  for await (const _ of items);
}

const CALLS = {
  copyFile: (dir, signal) => copyFile(dir.at("from"), dir.at("to"), { overwrite: true, signal }),
  createUniqueFile: (dir, signal) => createUniqueFile(dir.path, "to", { signal }),
  detectMime: (dir, signal) => detectMime(dir.at("from"), { signal }),
  ensureDir: (dir, signal) => ensureDir(dir.at("new"), { signal }),
  ensureFile: (dir, signal) => ensureFile(dir.at("new"), { signal }),
  ensureSymlink: (dir, signal) => ensureSymlink("to", dir.at("new"), { signal }),
  exists: (dir, signal) => exists(dir.at("no"), { signal }),
  fileAge: (dir, signal) => fileAge(dir.at("to"), { signal }),
  findUp: (dir, signal) => findUp("to", { cwd: dir.at("tree/c"), signal }),
  glob: (dir, signal) => glob(["tree/**", "to"], { cwd: dir.path, signal }),
  hashFile: (dir, signal) => hashFile(dir.at("from"), { signal }),
  isDirectory: (dir, signal) => isDirectory(dir.at("no"), { signal }),
  isFile: (dir, signal) => isFile(dir.at("to"), { signal }),
  isMime: (dir, signal) => isMime(dir.at("from"), "text/*", { signal }),
  listDir: (dir, signal) => listDir(dir.path, { recursive: true, signal, onError() {} }),
  modifiedTime: (dir, signal) => modifiedTime(dir.at("to"), { signal }),
  move: (dir, signal) => move(dir.at("tree"), dir.at("new"), { signal }),
  moveFile: (dir, signal) => moveFile(dir.at("from"), dir.at("to"), { overwrite: true, signal }),
  pipeToFile: (dir, signal) => pipeToFile(new Blob([CONTENT]).stream(), dir.at("to"), { signal }),
  readAll: (_, signal) => readAll(new Blob([CONTENT]).stream(), { signal }),
  readJson: (dir, signal) => readJson(dir.at("tree/a.json"), { fallback: 0, signal }),
  readJsonDir: (dir, signal) => readJsonDir(dir.at("tree"), { signal }),
  readJsonLines: (dir, signal) => drain(readJsonLines(dir.at("tree/a.json"), { signal })),
  readLines: (dir, signal) => drain(readLines(dir.at("from"), { signal })),
  readText: (dir, signal) => readText(dir.at("from"), { signal }),
  remove: (dir, signal) => remove(dir.at("tree"), { signal }),
  touch: (dir, signal) => touch(dir.at("new"), { signal }),
  updateJson: (dir, signal) => updateJson(dir.at("new"), () => 1, { fallback: 0, signal }),
  walk: (dir, signal) => drain(walk(dir.path, { signal })),
  withFileLock: (dir, signal) => withFileLock(dir.at("to"), () => {}, { signal }),
  writeFileAtomic: (dir, signal) =>
    writeFileAtomic(dir.at("to"), new Blob([CONTENT]).stream(), { signal }),
  writeJson: (dir, signal) => writeJson(dir.at("to"), [1], { signal }),
  writeJsonLines: (dir, signal) => writeJsonLines(dir.at("to"), [1], { signal }),
};

/** A real signal, aborted just before the given look at it, or just after. */
function abortAtLook(number, reason, after) {
  const controller = new AbortController();
  const { signal } = controller;
  signal.throwIfAborted = () => {
    if (--number === 0) {
      if (after) queueMicrotask(() => controller.abort(reason));
      else controller.abort(reason);
    }
    AbortSignal.prototype.throwIfAborted.call(signal);
  };
  return signal;
}

async function abortAtEveryStage(call, makeOther = tempDir) {
  const reason = new Error("stop");
  for (const after of [false, true]) {
    for (let look = 1, aborted = true; aborted; look++) {
      using dir = tempDir(FILES);
      using other = makeOther();
      const signal = abortAtLook(look, reason, after);
      const outcome = await call(dir, signal, other).then(() => "done", (error) => error);
      aborted = signal.aborted;
      assert.deepEqual([...openFiles(dir.path), ...openFiles(other.path)], []);
      assert.deepEqual(getEventListeners(signal, "abort"), []);
      // An abort that comes after the last look is too late.
      if (outcome === "done" && (after || (look > 1 && !aborted))) continue;
      assert.equal(outcome, reason);
      assert.deepEqual(readdirSync(dir.path).sort(), ["from", "to", "tree"]);
      assert.deepEqual(readdirSync(other.path), []);
      assert.equal(readFileSync(dir.at("to"), "utf8"), "old");
      assert.equal(statSync(dir.at("from")).size, CONTENT.length);
    }
  }
}

for (const [name, call] of Object.entries(CALLS)) {
  test(`${name}() leaves nothing behind when aborted at any stage`, () => abortAtEveryStage(call));
}

test(
  "moveFile() to another device leaves nothing behind when aborted at any stage",
  { skip: skipOtherDevice() },
  () =>
    abortAtEveryStage(
      (dir, signal, other) => moveFile(dir.at("from"), other.at("to"), { signal }),
      otherDevice,
    ),
);

test(
  "move() of a folder to another device leaves nothing behind when aborted at any stage",
  { skip: skipOtherDevice() },
  () =>
    abortAtEveryStage(
      (dir, signal, other) => move(dir.at("tree"), other.at("tree"), { signal }),
      otherDevice,
    ),
);

test("a call that waits for its turn rejects at once when aborted, and the rest go on", async () => {
  using dir = tempDir({ a: "text" });
  const controller = new AbortController();
  let finished = 0;
  const start = () =>
    Array.from({ length: 50 }, () => readText(dir.at("a")).finally(() => finished++));
  const before = start();
  const waiting = readText(dir.at("a"), { signal: controller.signal });
  const after = start();
  controller.abort("stop");
  await assert.rejects(waiting, (reason) => reason === "stop" && finished === 0);
  assert.deepEqual(await Promise.all([...before, ...after]), Array(100).fill("text"));
});
