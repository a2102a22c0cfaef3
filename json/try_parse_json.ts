/**
 * Parses strict JSON, and gives `undefined` for text that is not JSON.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

/**
 * Parses strict JSON, and gives `undefined` for text that is not JSON. No document holds
 * `undefined`, so a failure cannot be mistaken for a value such as `null`. A byte-order mark is
 * ignored.
 *
 * @example
 * ```ts
 * import { tryParseJson } from "@haversack/util/json";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(tryParseJson('{"id": 7}'), { id: 7 });
 * assert.equal(tryParseJson("<html>"), undefined);
 * assert.equal(tryParseJson(new Headers().get("x-filter")), undefined);
 * ```
 *
 * @param text The document, or `null` or `undefined` where there is none.
 * @returns The value that the document holds, or `undefined`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function tryParseJson(text: string | null | undefined): unknown {
  if (text === null || text === undefined) return undefined;
  checkString("parse JSON", "text", text);
  try {
    return JSON.parse(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);
  } catch {
    return undefined;
  }
}
