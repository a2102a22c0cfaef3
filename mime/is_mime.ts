/**
 * Match a file's media type against a pattern.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { toEssence } from "./_normalize.ts";
import { detectMime, type DetectMimeOptions } from "./detect_mime.ts";

/**
 * Tells whether the media type of a file, as {@linkcode detectMime} finds it, matches a pattern.
 *
 * Requires `allow-read`, and `allow-env` or the flag `--ignore-env`, as {@linkcode sniffMime} does.
 *
 * @example
 * ```ts
 * import { isMime } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/logo`, "<svg></svg>");
 * assert.ok(await isMime(`${dir}/logo`, ["image/*", "application/pdf"]));
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param pattern A type, a family such as `image/*`, a regular expression, or a list of these.
 * @param options How the file's name counts.
 * @returns Whether any pattern matches.
 * @throws {RangeError} If a pattern is a string without a `/`.
 */
export async function isMime(
  path: string | URL,
  pattern: string | RegExp | readonly (string | RegExp)[],
  options?: DetectMimeOptions,
): Promise<boolean> {
  const matchers = [pattern].flat().map(toMatcher);
  const type = await detectMime(path, options);
  return matchers.some((matches) => matches(type));
}

function toMatcher(pattern: string | RegExp): (type: string) => boolean {
  // Unlike test(), search() is not moved by the lastIndex of a global pattern.
  if (pattern instanceof RegExp) return (type) => type.search(pattern) >= 0;
  const action = "match a media type";
  if (typeof pattern !== "string" || !pattern.includes("/")) {
    refuse(action, "pattern", 'a type such as "image/*", or a RegExp', pattern, "string");
  }
  const wanted = toEssence(action, pattern).split("/");
  return (type) => type.split("/").every((part, n) => wanted[n] === "*" || wanted[n] === part);
}
