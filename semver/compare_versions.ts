/**
 * Compares two semantic versions, for sorting from oldest to newest.
 *
 * @module
 */

import { readVersion } from "./_version.ts";

/**
 * Compares two semantic versions, for sorting from oldest to newest. A prerelease comes before its
 * release. Build metadata and a leading `v` are ignored.
 *
 * @example
 * ```ts
 * import { compareVersions } from "@haversack/util/semver";
 * import assert from "node:assert/strict";
 *
 * const sorted = ["1.10.0", "v1.9.0", "1.10.0-rc.1"].sort(compareVersions);
 * assert.deepEqual(sorted, ["v1.9.0", "1.10.0-rc.1", "1.10.0"]);
 * ```
 *
 * @param a A version with all three numbers.
 * @param b Another.
 * @returns -1 if `a` is older, 1 if it is newer, and otherwise 0.
 * @throws {RangeError} If either is not a semantic version.
 * @throws {LimitError} If either has more than 256 characters.
 */
export function compareVersions(a: string, b: string): -1 | 0 | 1 {
  const action = "compare versions";
  return readVersion(action, "a", a).compare(readVersion(action, "b", b));
}
