/**
 * Write a file atomically.
 *
 * @module
 */

import { Buffer } from "node:buffer";
import { open, stat } from "node:fs/promises";
import { checkBytes } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { Source } from "../internal/system/source.ts";
import { toPath } from "../internal/system/to_path.ts";
import { checkMode } from "./_check.ts";
import { followLinks, type Write, writeDraft, writerFor } from "../internal/system/draft.ts";
import { ignoreMissing } from "../internal/system/ignore.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "write file";

/** Smaller chunks are gathered, since each write costs a trip to another thread. */
const SMALLEST_WRITE = 16_384;

/** Longer text is encoded in parts, between which the event loop runs. */
const LONGEST_TEXT = 1024 * 1024;

/** Options for {@linkcode writeFileAtomic}. */
export interface WriteFileAtomicOptions extends FsOptions {
  /**
   * The exact permissions of the file, such as `0o600`. By default a file that exists keeps its
   * own, and a new one gets `0o666` less the umask.
   */
  mode?: number | undefined;
}

/**
 * Writes a file so that it holds either the old data or all of the new, even if the process is
 * killed or the disk fills up. The data goes to a temporary file in the same folder, which must
 * exist; that file is flushed, and then renamed.
 *
 * The file keeps its mode and, where the system allows, its owner. A symbolic link stays, and the
 * file that it leads to is replaced. Other hard links keep the old data. A device or a named pipe
 * is written to directly. A single file that a container mounts cannot be replaced (`EBUSY`).
 *
 * On any failure or abort the file is untouched, the source is closed, and the temporary file is
 * removed. Only a killed process leaves one, named `.<uuid>.tmp`.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { readText, writeFileAtomic } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFileAtomic(`${dir}/report.csv`, "old");
 *
 * async function* rows() {
 *   yield "id,total\n";
 *   throw new Error("The database went away");
 * }
 * await assert.rejects(writeFileAtomic(`${dir}/report.csv`, rows()));
 * assert.equal(await readText(`${dir}/report.csv`), "old");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param data Text, which is written as UTF-8, or bytes, or a stream of either.
 * @param options The mode, and a signal.
 * @throws {Error} With the system's `code`, if the file cannot be written or replaced.
 */
export async function writeFileAtomic(
  path: string | URL,
  data:
    | string
    | Uint8Array
    | ReadableStream<string | Uint8Array>
    | AsyncIterable<string | Uint8Array>,
  options: WriteFileAtomicOptions = {},
): Promise<void> {
  if (typeof data === "string" || ArrayBuffer.isView(data)) {
    if (typeof data !== "string") checkBytes(ACTION, "data", data);
    const plan = toPlan(path, options);
    const fill = (write: Write): Promise<void> =>
      typeof data === "string" ? writeText(data, write) : write(data);
    return await gated(plan.signal, () => replace(plan, fill));
  }
  // Not gated: a source can take for ever, or itself read files.
  const source = new Source(ACTION, data);
  try {
    const plan = toPlan(path, options);
    plan.signal?.throwIfAborted();
    await replace(plan, (write) => drain(source, write, plan.signal));
  } catch (error) {
    await source.cancel(error);
    throw error;
  }
}

interface Plan {
  file: string;
  mode: number | undefined;
  signal: AbortSignal | undefined;
}

function toPlan(path: string | URL, options: WriteFileAtomicOptions): Plan {
  const file = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  checkMode(ACTION, options.mode);
  return { file, mode: options.mode, signal };
}

async function replace(plan: Plan, fill: (write: Write) => Promise<void>): Promise<void> {
  const { file, signal } = plan;
  const old = await stat(file).catch(ignoreMissing);
  if (old === undefined || old.isFile()) {
    const mode = plan.mode ?? old?.mode;
    const options = { action: ACTION, overwrite: true, signal, mode, owner: old };
    return await writeDraft(await followLinks(file), options, fill);
  }
  // A rename would put a plain file in the place of a device. For a folder, opening fails.
  const handle = await open(file, "w");
  try {
    await fill(writerFor(handle, file, signal));
  } finally {
    await handle.close();
  }
}

async function writeText(text: string, write: Write): Promise<void> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + LONGEST_TEXT;
    // The halves of a surrogate pair stay together.
    if ((text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end--;
    await write(Buffer.from(text.slice(start, end)));
  }
}

async function drain(source: Source, write: Write, signal?: AbortSignal): Promise<void> {
  const gathered = new Uint8Array(4 * SMALLEST_WRITE);
  let length = 0;
  for (let bytes; (bytes = await source.read(signal)) !== undefined;) {
    const isLarge = bytes.length >= SMALLEST_WRITE;
    if (isLarge || length + bytes.length > gathered.length) {
      await write(gathered.subarray(0, length));
      length = 0;
    }
    if (isLarge) await write(bytes);
    else {
      gathered.set(bytes, length);
      length += bytes.length;
    }
  }
  await write(gathered.subarray(0, length));
}
