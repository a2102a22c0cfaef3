/**
 * Write a JSON file atomically.
 *
 * @module
 */

import { signalOf } from "../internal/on_abort.ts";
import { toPath } from "../internal/system/to_path.ts";
import { checkIndent, stringify } from "./_stringify.ts";
import { writeFileAtomic, type WriteFileAtomicOptions } from "./write_file_atomic.ts";

const ACTION = "write JSON";

/** Options for {@linkcode writeJson}. */
export interface WriteJsonOptions extends WriteFileAtomicOptions {
  /**
   * The number of spaces for each level, up to 10, or a tab. With 0, the value takes one line.
   *
   * @default {2}
   */
  indent?: number | "\t" | undefined;
}

/**
 * Writes a value as `JSON.stringify` does, with a final newline, through
 * {@linkcode writeFileAtomic}. It refuses values that JSON would silently lose: a `Map`, a `Set`, a
 * promise, an invalid date, `NaN` and the infinities.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { readText, writeJson } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeJson(`${dir}/state.json`, { page: 3 });
 * assert.equal(await readText(`${dir}/state.json`), '{\n  "page": 3\n}\n');
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param value What to write.
 * @param options The indentation, the mode, and a signal.
 * @throws {TypeError} If JSON cannot hold the value.
 * @throws {Error} With the system's `code`, if the file cannot be written or replaced.
 */
export async function writeJson(
  path: string | URL,
  value: unknown,
  options: WriteJsonOptions = {},
): Promise<void> {
  const file = toPath(ACTION, "path", path);
  signalOf(ACTION, options);
  const { indent = 2 } = options;
  checkIndent(ACTION, indent);
  await writeFileAtomic(file, `${stringify(ACTION, "value", value, indent)}\n`, options);
}
