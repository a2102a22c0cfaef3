/**
 * Tells whether a value is a semantic version.
 *
 * @module
 */

import parse from "semver/functions/parse.js";

/** The text of a semantic version, as far as a type can tell. */
export type VersionText = `${string}.${string}.${string}`;

/**
 * Tells whether a value is a semantic version that the other functions of this topic take: three
 * numbers, perhaps with a leading `v`, a prerelease, build metadata, and white space around it.
 *
 * @example
 * ```ts
 * import { isVersion } from "@haversack/util/semver";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(["v1.2.3", "1.2", "latest"].filter(isVersion), ["v1.2.3"]);
 * ```
 *
 * @param value Any value.
 * @returns Whether it is a version.
 */
export function isVersion(value: unknown): value is VersionText {
  return typeof value === "string" && parse(value) !== null;
}
