/**
 * Compute the checksum of a file.
 *
 * @module
 */

import { createHash, type Hash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { checkObject, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { withPath } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { forEachChunk, nextBuffer } from "./_chunks.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "hash file";

/** Options for {@linkcode hashFileSync}. */
export interface HashFileSyncOptions {
  /**
   * Any hash of `node:crypto`, such as `"md5"`, `"sha1"` or `"sha512"`.
   *
   * @default {"sha256"}
   */
  algorithm?: string | undefined;
}

/** Options for {@linkcode hashFile}. */
export interface HashFileOptions extends HashFileSyncOptions, FsOptions {}

/**
 * Hashes a file of any size, in constant memory.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { hashFile } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/a.txt`, "abc");
 * assert.match(await hashFile(`${dir}/a.txt`), /^ba7816bf8f01cfea/);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options The algorithm, and a signal.
 * @returns The digest in lower-case hexadecimal.
 * @throws {Error} With the system's `code`, if the file is missing or cannot be read.
 */
export async function hashFile(path: string | URL, options: HashFileOptions = {}): Promise<string> {
  const file = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  const hash = startHash(options);
  await gated(signal, () => forEachChunk(file, signal, (chunk) => hash.update(chunk)));
  return hash.digest("hex");
}

/**
 * Does what {@linkcode hashFile} does, synchronously.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { hashFileSync } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/a.txt`, "abc");
 * const digest = hashFileSync(`${dir}/a.txt`, { algorithm: "md5" });
 * assert.equal(digest, "900150983cd24fb0d6963f7d28e17f72");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options The algorithm.
 * @returns The digest in lower-case hexadecimal.
 * @throws {Error} With the system's `code`, if the file is missing or cannot be read.
 */
export function hashFileSync(path: string | URL, options: HashFileSyncOptions = {}): string {
  const file = toPath(ACTION, "path", path);
  checkObject(ACTION, "options", options);
  const hash = startHash(options);
  const descriptor = openSync(file, "r");
  try {
    for (let buffer = nextBuffer();;) {
      const count = readSync(descriptor, buffer, 0, buffer.length, null);
      if (count === 0) return hash.digest("hex");
      hash.update(buffer.subarray(0, count));
      buffer = nextBuffer(buffer, count);
    }
  } catch (error) {
    throw withPath(error, file);
  } finally {
    closeSync(descriptor);
  }
}

function startHash({ algorithm = "sha256" }: HashFileSyncOptions): Hash {
  try {
    // Web Crypto's spelling, "SHA-256", is not known to every runtime.
    return createHash(algorithm.toLowerCase().replace(/^sha-/, "sha"));
  } catch {
    return refuse(ACTION, "algorithm", 'a hash such as "sha256"', algorithm, "string");
  }
}
