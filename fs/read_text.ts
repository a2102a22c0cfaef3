import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { decodeText } from "../encoding/decode_text.ts";
import { checkObject } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { withPath } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "read text";

/** Options for {@linkcode readTextSync}. */
export interface ReadTextSyncOptions {
  /**
   * The encoding of a file that has no byte-order mark, such as `"windows-1252"`. By default UTF-8,
   * or UTF-16 where the pattern of NUL bytes shows it.
   */
  encoding?: string | undefined;
}

/** Options for {@linkcode readText}. */
export interface ReadTextOptions extends ReadTextSyncOptions, FsOptions {}

/**
 * Reads a text file in UTF-8 or UTF-16, without its byte-order mark. Line endings stay as they are.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readText } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/note.txt`, "\ufeffcafé", "utf16le");
 * assert.equal(await readText(`${dir}/note.txt`), "café");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options The encoding, and a signal.
 * @returns The text.
 * @throws {ParseError} At the first byte that is not valid in the encoding.
 */
export async function readText(path: string | URL, options: ReadTextOptions = {}): Promise<string> {
  const file = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  const encoding = toEncoding(ACTION, options.encoding);
  const bytes = await gated(signal, () => readFile(file, { signal })).catch((error) => {
    signal?.throwIfAborted();
    throw withPath(error, file);
  });
  signal?.throwIfAborted();
  return decodeText(bytes, { encoding, file });
}

/**
 * Does what {@linkcode readText} does, synchronously.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readTextSync } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 *
 * const dir = mkdtempSync(`${tmpdir()}/example-`);
 * writeFileSync(`${dir}/note.txt`, "café", "latin1");
 * assert.equal(readTextSync(`${dir}/note.txt`, { encoding: "windows-1252" }), "café");
 * rmSync(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options The encoding.
 * @returns The text.
 * @throws {ParseError} At the first byte that is not valid in the encoding.
 */
export function readTextSync(path: string | URL, options: ReadTextSyncOptions = {}): string {
  const file = toPath(ACTION, "path", path);
  checkObject(ACTION, "options", options);
  const encoding = toEncoding(ACTION, options.encoding);
  try {
    return decodeText(readFileSync(file), { encoding, file });
  } catch (error) {
    throw withPath(error, file);
  }
}
