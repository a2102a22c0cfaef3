/**
 * Reads a nested value from XML that was converted to JSON.
 *
 * @module
 */

import { readKey } from "../internal/read_path.ts";
import { isObject } from "./_kind.ts";
import { toKeys } from "./_to_keys.ts";
import type { ObjectPath } from "./get_path.ts";

/**
 * Reads a nested value from XML that was converted to JSON, where an attribute may be stored as
 * `@name` and an element's text under `$`. Each key is tried as it is and then with `@`; where the
 * path ends at an element with text, that text is the result.
 *
 * @example
 * ```ts
 * import { getXmlPath } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const feed = { title: { "@lang": "en", $: "News" } };
 * assert.equal(getXmlPath(feed, "title"), "News");
 * assert.equal(getXmlPath(feed, "title.lang"), "en");
 * ```
 *
 * @param value Where to start.
 * @param path The keys to follow.
 * @param fallback The result where the path leads to `undefined`, or nowhere.
 * @returns What is there.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function getXmlPath(value: unknown, path: ObjectPath, fallback?: unknown): unknown {
  for (const key of toKeys(path)) {
    if (!isObject(value)) return fallback;
    const element = readKey(value, key);
    value = element === undefined && typeof key === "string" ? readKey(value, `@${key}`) : element;
  }
  if (isObject(value) && Object.hasOwn(value, "$")) value = value.$;
  return value === undefined ? fallback : value;
}
