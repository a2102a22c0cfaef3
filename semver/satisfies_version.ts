import Range from "semver/classes/range.js";
import { checkBoolean, checkObject, refuse } from "../internal/check.ts";
import { checkLength, readVersion } from "./_version.ts";

/** The library sets no limit on ranges, and keeps a thousand of them in memory. */
const MAX_RANGE_LENGTH = 4096;

/** Options for {@linkcode satisfiesVersion}. */
export interface SatisfiesVersionOptions {
  /**
   * Whether a prerelease counts like any other version. By default it matches only a range that
   * names a prerelease with the same three numbers.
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
  checkLength(action, "range", range, MAX_RANGE_LENGTH);
  checkObject(action, "options", options);
  const { includePrerelease = false } = options;
  checkBoolean(action, "includePrerelease", includePrerelease);
  try {
    return new Range(range, { includePrerelease }).test(parsed);
  } catch {
    return refuse(action, "range", 'a version range such as "^1.2.3"', range, "string");
  }
}
