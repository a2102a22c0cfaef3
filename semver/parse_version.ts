/**
 * Splits a semantic version into its parts.
 *
 * @module
 */

import { readVersion } from "./_version.ts";

/** The parts of a semantic version. */
export interface ParsedVersion {
  /** The first number. */
  major: number;
  /** The second number. */
  minor: number;
  /** The third number. */
  patch: number;
  /** What follows `-`, split at its dots. A part of digits is a number, if one can hold it. */
  prerelease: (string | number)[];
  /** What follows `+`, split at its dots. */
  build: string[];
}

/**
 * Splits a semantic version into its parts.
 *
 * @example
 * ```ts
 * import { parseVersion } from "@haversack/util/semver";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseVersion("v1.2.3-rc.1+linux"), {
 *   major: 1,
 *   minor: 2,
 *   patch: 3,
 *   prerelease: ["rc", 1],
 *   build: ["linux"],
 * });
 * ```
 *
 * @param version A version with all three numbers, and perhaps a leading `v`.
 * @returns The parts, as plain data.
 * @throws {RangeError} If it is not a semantic version. `isVersion` tells beforehand.
 * @throws {LimitError} If it has more than 256 characters.
 */
export function parseVersion(version: string): ParsedVersion {
  const { major, minor, patch, prerelease, build } = readVersion(
    "parse a version",
    "version",
    version,
  );
  return { major, minor, patch, prerelease: [...prerelease], build: [...build] };
}
