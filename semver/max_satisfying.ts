/**
 * Picks the newest version that lies in a range.
 *
 * @module
 */

import { pickSatisfying } from "./_range.ts";
import type { SatisfiesVersionOptions } from "./satisfies_version.ts";

/**
 * Picks the newest version that lies in a range. An item that is no version is an error, so filter a
 * list of tags with `isVersion` first.
 *
 * @example
 * ```ts
 * import { maxSatisfying } from "@haversack/util/semver";
 * import assert from "node:assert/strict";
 *
 * assert.equal(maxSatisfying(["1.10.0", "2.0.0", "1.9.0", "1.1.0"], "^1.2"), "1.10.0");
 * ```
 *
 * @param versions Versions in any order.
 * @param range A range, as `satisfiesVersion` takes it.
 * @param options How prereleases are treated.
 * @returns The item as it is written, the first of equal ones, or `undefined` if none is in range.
 * @throws {RangeError} If a version or the range is not well formed.
 * @throws {LimitError} If a version has more than 256 characters, or the range more than 4,096.
 */
export function maxSatisfying<T extends string>(
  versions: readonly T[],
  range: string,
  options: SatisfiesVersionOptions = {},
): T | undefined {
  return pickSatisfying(1, versions, range, options);
}
