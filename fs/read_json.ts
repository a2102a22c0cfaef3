/**
 * Read a JSON file.
 *
 * @module
 */

import { checkObject } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { toPath } from "../internal/system/to_path.ts";
import { parseJsonc } from "../json/parse_jsonc.ts";
import { isMissing } from "../internal/system/ignore.ts";
import { readText, readTextSync, type ReadTextSyncOptions } from "./read_text.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "read JSON";

/** Options for {@linkcode readJsonSync}. */
export interface ReadJsonSyncOptions extends ReadTextSyncOptions {
  /**
   * Whether comments and trailing commas are allowed.
   *
   * @default {true}
   */
  comments?: boolean | undefined;
  /**
   * The result if the file does not exist: anything but `undefined`. A file that is damaged or
   * cannot be read is still an error, so that it is not taken for empty and then overwritten.
   */
  fallback?: unknown;
}

/** Options for {@linkcode readJson}. */
export interface ReadJsonOptions extends ReadJsonSyncOptions, FsOptions {}

/**
 * Reads a JSON file as people save it: with comments and trailing commas, in UTF-8 or UTF-16.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readJson } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/app.json`, '{"port": 80,} // public');
 * assert.deepEqual(await readJson(`${dir}/app.json`), { port: 80 });
 * assert.deepEqual(await readJson(`${dir}/local.json`, { fallback: {} }), {});
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options What to allow, and what to give for a missing file.
 * @returns The value that the file holds.
 * @throws {ParseError} If the file is empty or not well formed, with its line and column.
 * @throws {LimitError} If the file is larger than `maxBytes`.
 * @throws {Error} With the system's `code`, if the file is missing or cannot be read.
 */
export async function readJson(
  path: string | URL,
  options: ReadJsonOptions = {},
): Promise<unknown> {
  const file = toPath(ACTION, "path", path);
  signalOf(ACTION, options);
  try {
    return parseJsonc(await readText(file, options), { file, comments: options.comments });
  } catch (error) {
    return fallBack(error, options);
  }
}

/**
 * Does what {@linkcode readJson} does, synchronously.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readJsonSync } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(readJsonSync("no-such-file.json", { fallback: [] }), []);
 * ```
 *
 * @param path The file.
 * @param options What to allow, and what to give for a missing file.
 * @returns The value that the file holds.
 * @throws {ParseError} If the file is empty or not well formed, with its line and column.
 * @throws {LimitError} If the file is larger than `maxBytes`.
 * @throws {Error} With the system's `code`, if the file is missing or cannot be read.
 */
export function readJsonSync(path: string | URL, options: ReadJsonSyncOptions = {}): unknown {
  const file = toPath(ACTION, "path", path);
  checkObject(ACTION, "options", options);
  try {
    return parseJsonc(readTextSync(file, options), { file, comments: options.comments });
  } catch (error) {
    return fallBack(error, options);
  }
}

function fallBack(error: unknown, { fallback }: ReadJsonSyncOptions): unknown {
  if (fallback === undefined || !isMissing(error)) throw error;
  return fallback;
}
