/**
 * Read all the JSON files of a folder.
 *
 * @module
 */

import { basename } from "node:path";
import { mapConcurrent } from "../async/map_concurrent.ts";
import { signalOf } from "../internal/on_abort.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import { listDir } from "./list_dir.ts";
import { readJson, type ReadJsonOptions } from "./read_json.ts";
import { stripExtension } from "./strip_extension.ts";

const ACTION = "read JSON folder";

/** Options for {@linkcode readJsonDir}. */
export interface ReadJsonDirOptions extends Omit<ReadJsonOptions, "fallback"> {}

/**
 * Reads the `.json` and `.jsonc` files of a folder, in any letter case, as {@linkcode readJson}
 * does. Subfolders and names that start with a dot are left out. One bad file fails the call, as do
 * two files with the same base name.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readJsonDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/en.json`, '{"hello": "Hello"}');
 * await writeFile(`${dir}/fr.json`, '{"hello": "Bonjour"}');
 * assert.deepEqual(await readJsonDir(dir), { en: { hello: "Hello" }, fr: { hello: "Bonjour" } });
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param dir The folder.
 * @param options How to read each file.
 * @returns The values by file name, without the extension and in Unicode's composed form (NFC).
 * @throws {ParseError} If a file is empty or not well formed, with its name, line and column.
 * @throws {Error} With the system's `code`, if the folder or a file cannot be read.
 */
export async function readJsonDir(
  dir: string | URL,
  options: ReadJsonDirOptions = {},
): Promise<Record<string, unknown>> {
  const folder = toPath(ACTION, "dir", dir);
  const signal = signalOf(ACTION, options);
  const encoding = toEncoding(ACTION, options.encoding);
  // Names with a dot in front include the `._en.json` that macOS leaves on other systems' disks.
  const listing = { type: "file", pattern: /\.jsonc?$/i, exclude: /^\./, signal } as const;
  const files = new Map<string, string>();
  for (const file of await listDir(folder, listing)) {
    const key = stripExtension(basename(file)).normalize();
    if (files.has(key)) {
      throw new Error(`Cannot ${ACTION}: '${files.get(key)}' and '${file}' have one base name`);
    }
    files.set(key, file);
  }
  const reading = { encoding, comments: options.comments, maxBytes: options.maxBytes, signal };
  const entries = await mapConcurrent(
    files,
    async ([key, file]) => [key, await readJson(file, reading)] as const,
    { concurrency: 16 },
  );
  return Object.fromEntries(entries);
}
