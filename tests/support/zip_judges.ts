// Other implementations of the zip format, which must accept and reproduce what is written here.

import { type FileEntry, Reader, ZipReader } from "@zip.js/zip.js";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { runCommand } from "./child.ts";
import { skipWithout } from "./programs.ts";

export interface Judge {
  readonly name: string;
  readonly skip: string | false;
  readonly readsAes: boolean;
  /** Extracts into a folder that exists, and fails at any complaint. */
  extract(archive: string, dest: string, password?: string): Promise<unknown>;
  /** Passes on the content of every file, in the stored order. */
  print(archive: string, onChunk: (chunk: Uint8Array) => void): Promise<void>;
}

/** Runs a program that must succeed, and gives its output. */
export async function run(cwd: string, ...command: string[]): Promise<string> {
  const env = { LC_ALL: "C.UTF-8" };
  const { status, stdout, stderr } = await runCommand(command, { cwd, env, input: "" });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

async function pipe(command: string[], onChunk: (chunk: Uint8Array) => void): Promise<void> {
  const child = spawn(command[0]!, command.slice(1), { stdio: ["ignore", "pipe", "pipe"] });
  child.stdout.on("data", onChunk);
  const [[status], stderr] = await Promise.all([once(child, "close"), text(child.stderr)]);
  assert.deepEqual([status, stderr], [0, ""]);
}

const PYTHON_EXTRACT = `import os, stat, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as archive:
  for entry in archive.infolist():
    if stat.S_ISLNK(entry.external_attr >> 16): os.symlink(archive.read(entry), entry.filename)
    else: archive.extract(entry, pwd=sys.argv[2].encode())`;

const PYTHON_PRINT = `import shutil, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as archive:
  for entry in archive.infolist(): shutil.copyfileobj(archive.open(entry), sys.stdout.buffer, 2**20)`;

async function withZipJs(
  archive: string,
  password: string | undefined,
  use: (entry: FileEntry) => Promise<unknown>,
): Promise<void> {
  const fd = fs.openSync(archive, "r");
  try {
    const reader = new Reader(undefined);
    reader.size = fs.fstatSync(fd).size;
    reader.readUint8Array = (offset, length) => {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, fs.readSync(fd, bytes, 0, length, offset));
    };
    const checks = { strictness: "strict", checkCrc32: true, checkOverlappingEntry: true } as const;
    const zip = new ZipReader(reader, { useWebWorkers: false, password, ...checks });
    for await (const entry of zip.getEntriesGenerator()) await use(entry as FileEntry);
  } finally {
    fs.closeSync(fd);
  }
}

export const JUDGES: readonly Judge[] = [{
  name: "Info-ZIP",
  skip: skipWithout("unzip"),
  readsAes: false,
  extract: (archive, dest, password = "none") => run(dest, "unzip", "-P", password, archive),
  print: (archive, onChunk) => pipe(["unzip", "-p", archive], onChunk),
}, {
  name: "7-Zip",
  skip: skipWithout("7z"),
  readsAes: true,
  async extract(archive, dest, password = "none"): Promise<void> {
    assert.doesNotMatch(await run(dest, "7z", "x", `-p${password}`, archive), /warning|error/i);
  },
  print: (archive, onChunk) => pipe(["7z", "x", "-so", archive], onChunk),
}, {
  name: "Python",
  skip: skipWithout("python3"),
  readsAes: false,
  extract: (archive, dest, password = "none") =>
    run(dest, "python3", "-c", PYTHON_EXTRACT, archive, password),
  print: (archive, onChunk) => pipe(["python3", "-c", PYTHON_PRINT, archive], onChunk),
}, {
  name: "zip.js",
  skip: false,
  readsAes: true,
  extract: (archive, dest, password) =>
    withZipJs(archive, password, async (entry) => {
      const path = join(dest, entry.filename);
      fs.mkdirSync(entry.directory ? path : dirname(path), { recursive: true });
      if (entry.directory) return;
      const content = Buffer.from(await entry.arrayBuffer());
      if (entry.symlink) fs.symlinkSync(content.toString(), path);
      else fs.writeFileSync(path, content);
    }),
  print: (archive, onChunk) =>
    withZipJs(archive, undefined, async (entry) => {
      // Its streams cost a millisecond for each entry, even an empty one.
      if (entry.uncompressedSize > 0) await entry.getData(new WritableStream({ write: onChunk }));
    }),
}];
