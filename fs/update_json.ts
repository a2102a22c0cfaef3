/**
 * Change a JSON file under a lock.
 *
 * @module
 */

import { ParseError } from "../errors/parse_error.ts";
import { checkBoolean, checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { isMissing } from "../internal/system/ignore.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import { parseJsonc } from "../json/parse_jsonc.ts";
import { checkMode } from "./_check.ts";
import { locked } from "./_lock/locked.ts";
import { checkIndent, stringify } from "./_stringify.ts";
import type { FileLockOptions } from "./file_lock_options.ts";
import { readText, type ReadTextSyncOptions } from "./read_text.ts";
import { writeFileAtomic } from "./write_file_atomic.ts";

const ACTION = "update JSON";

/** Options for {@linkcode updateJson}. */
export interface UpdateJsonOptions<T = unknown> extends FileLockOptions, ReadTextSyncOptions {
  /**
   * What to start from if the file does not exist; `fn` gets a copy. A file that is empty or
   * damaged is still an error, so that it is not overwritten.
   */
  fallback?: T | undefined;
  /**
   * Whether to take a file with comments or trailing commas, which the update then removes.
   *
   * @default {false}
   */
  comments?: boolean | undefined;
  /**
   * The number of spaces for each level, up to 10, or a tab.
   *
   * @default {the file's own, or 2}
   */
  indent?: number | "\t" | undefined;
  /** The exact permissions of the file. By default a file that exists keeps its own. */
  mode?: number | undefined;
}

/**
 * Reads a JSON file, changes its value and writes it back atomically, under
 * {@linkcode withFileLock}, so that no update is lost to another process's. If `fn` throws, the
 * file stays as it was. It is written in UTF-8, with the indentation and line endings that it had.
 * Under a legacy `encoding`, characters beyond ASCII are written as escapes.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { readJson, tempDir, updateJson } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * const file = `${dir.path}/stats.json`;
 * const count = () => updateJson(file, ({ runs }) => ({ runs: runs + 1 }), { fallback: { runs: 0 } });
 * await Promise.all([count(), count()]);
 * assert.deepEqual(await readJson(file), { runs: 2 });
 * ```
 *
 * @typeParam T What the file is taken to hold. It is not checked.
 * @param path The file, in a folder that must exist.
 * @param fn Gets the value, which it may change, and returns the new one.
 * @param options What to start from, how long to wait for the lock, and how to write.
 * @returns What `fn` returned.
 * @throws {ParseError} If the file is not well formed, or has an integer that would be rounded.
 * @throws {TimeoutError} If the lock is not free within `timeout`.
 * @throws {Error} With the code `ECOMPROMISED` if the lock was lost, or else the system's code.
 */
export async function updateJson<T = unknown>(
  path: string | URL,
  fn: (value: T) => T | PromiseLike<T>,
  options: UpdateJsonOptions<T> = {},
): Promise<T> {
  const file = toPath(ACTION, "path", path);
  checkFunction(ACTION, "fn", fn);
  const signal = signalOf(ACTION, options);
  const { fallback, comments = false, indent, mode } = options;
  checkBoolean(ACTION, "comments", comments);
  if (indent !== undefined) checkIndent(ACTION, indent);
  checkMode(ACTION, mode);
  const encoding = toEncoding(ACTION, options.encoding);
  const blank = fallback === undefined ? undefined : stringify(ACTION, "fallback", fallback, 2);

  return await locked(ACTION, file, options, async (lock) => {
    const old = await readText(file, options).catch((error) => {
      if (blank === undefined || !isMissing(error)) throw error;
      return undefined;
    });
    const value = await fn(old === undefined ? JSON.parse(blank!) : parse(old, file, comments));
    const text = `${stringify(ACTION, "fn()", value, indent ?? indentOf(old))}\n`;
    await lock.verify();
    const endings = old?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
    await writeFileAtomic(file, readableAs(encoding, endings), { mode, signal });
    return value;
  });
}

/** Strings and comments, which are passed over, and numbers. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/.*|\/\*[^]*?\*\/|-?\d[\d.eE+-]*/g;

/** Refuses what writing the value back would lose. */
function parse(text: string, file: string, comments: boolean): unknown {
  const refuseAt = (cause: string, line: number, column: number): never => {
    throw new ParseError(`Cannot ${ACTION}: ${cause}`, { file, line, column });
  };
  let value: unknown;
  try {
    value = parseJsonc(text, { file, comments });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    parseJsonc(text, { file });
    const cause = 'a comment or a trailing comma would be lost; set "comments" to allow that';
    refuseAt(cause, error.line, error.column);
  }
  for (const { 0: token, index } of /\d{16}/.test(text) ? text.matchAll(TOKEN) : []) {
    if (!/^-?\d{16,}$/.test(token) || String(Number(token)) === token) continue;
    const lines = text.slice(0, index).split(/\r\n?|\n/);
    const cause = `the integer ${token.slice(0, 40)} would be rounded; store it as a string`;
    refuseAt(cause, lines.length, [...lines.at(-1)!].length + 1);
  }
  return value;
}

/** Makes JSON text whose UTF-8 the next call, with the same `encoding`, reads right. */
function readableAs(encoding: string | undefined, text: string): string {
  if (encoding === undefined || encoding === "utf-8") return text;
  if (encoding.startsWith("utf-16")) return `\ufeff${text}`;
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/[\u0080-\uffff]/g, escape);
}

/** One line stays one line, unless it is too empty to show a style. */
function indentOf(text = ""): number | string {
  const body = text.trim();
  if (/[\r\n]/.test(body)) return /[\r\n]([ \t]+)["{[\w-]/.exec(body)?.[1] ?? 2;
  return /^[{[]\s*[^\s}\]]/.test(body) ? 0 : 2;
}
