/**
 * Gives a UUID its standard spelling.
 *
 * @module
 */

import { checkBoolean, checkObject, checkString, refuse } from "../internal/check.ts";

const GROUPS = /^([\da-f]{8})(-?)([\da-f]{4})\2([\da-f]{4})\2([\da-f]{4})\2([\da-f]{12})$/;

/** Options for {@linkcode normalizeUuid}. */
export interface NormalizeUuidOptions {
  /**
   * Whether the result has dashes.
   *
   * @default {true}
   */
  dashes?: boolean | undefined;
}

/**
 * Gives one spelling for a UUID that may be in either case, with or without dashes, in braces, or
 * after `urn:uuid:`. Any 32 hexadecimal digits will do, since databases hold GUIDs of no standard
 * version; `isUuid` is the strict test.
 *
 * @example
 * ```ts
 * import { normalizeUuid } from "@haversack/util/uuid";
 * import assert from "node:assert/strict";
 *
 * const guid = "{3B241101-E2BB-4255-8CAF-4136C566A962}";
 * assert.equal(normalizeUuid(guid), "3b241101-e2bb-4255-8caf-4136c566a962");
 * assert.equal(normalizeUuid(guid, { dashes: false }), "3b241101e2bb42558caf4136c566a962");
 * ```
 *
 * @param text The UUID. White space around it is ignored.
 * @param options The form of the result.
 * @returns The UUID in lower case.
 * @throws {RangeError} If the text is not a UUID.
 */
export function normalizeUuid(text: string, options: NormalizeUuidOptions = {}): string {
  const action = "normalize a UUID";
  checkString(action, "text", text);
  checkObject(action, "options", options);
  const { dashes = true } = options;
  checkBoolean(action, "dashes", dashes);

  let bare = text.trim().toLowerCase();
  if (bare.startsWith("urn:uuid:")) bare = bare.slice("urn:uuid:".length);
  else if (bare.startsWith("{") && bare.endsWith("}")) bare = bare.slice(1, -1);
  const [, first, , ...others] = GROUPS.exec(bare) ??
    refuse(action, "text", "a UUID of 32 hexadecimal digits", text, "string");
  return [first, ...others].join(dashes ? "-" : "");
}
