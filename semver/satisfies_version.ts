/**
 * Tells whether a semantic version lies in a range, written as in package.json.
 *
 * @module
 */

import { readRange } from "./_range.ts";
import { readVersion } from "./_version.ts";

/** Options for {@linkcode satisfiesVersion}, `maxSatisfying` and `minSatisfying`. */
export interface SatisfiesVersionOptions {
  /**
   * Whether a prerelease counts like any other version. By default it matches only a range that
   * names a prerelease with the same three numbers.
   *
   * @default {false}
   */
  includePrerelease?: boolean | undefined;
}

/**
 * Tells whether a semantic version lies in a range, written as in package.json. A mistyped version
 * or range is an error, and not merely a mismatch.
 *
 * @example
 * ```ts
 * import { satisfiesVersion } from "@haversack/util/semver";
 * import assert from "node:assert/strict";
 *
 * assert.equal(satisfiesVersion("v20.19.0", "^20.19 || >=22"), true);
 * assert.equal(satisfiesVersion("1.3.0-beta", "^1.2"), false);
 * assert.equal(satisfiesVersion("1.3.0-beta", "^1.2", { includePrerelease: true }), true);
 * ```
 *
 * @param version A version with all three numbers, and perhaps a leading `v`.
 * @param range A range, such as `^1.2`, `~1.2.3`, `1.x` or `>=1 <3`. An empty one means `*`.
 * @param options How prereleases are treated.
 * @returns Whether the version is in the range.
 * @throws {RangeError} If the version or the range is not well formed.
 * @throws {LimitError} If the version has more than 256 characters, or the range more than 4,096.
 */
export function satisfiesVersion(
  version: string,
  range: string,
  options: SatisfiesVersionOptions = {},
): boolean {
  const action = "match a version";
  const parsed = readVersion(action, "version", version);
  return readRange(action, range, options).test(parsed);
}
