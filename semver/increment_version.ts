/**
 * Gives the next version, as `npm version` does.
 *
 * @module
 */

import { checkChoice, checkObject, refuse } from "../internal/check.ts";
import { readVersion } from "./_version.ts";
import { isVersion } from "./is_version.ts";

/**
 * What {@linkcode incrementVersion} raises. `premajor`, `preminor` and `prepatch` give the first
 * prerelease of that next version, and `prerelease` the next prerelease.
 */
export type VersionPart =
  | "major"
  | "minor"
  | "patch"
  | "premajor"
  | "preminor"
  | "prepatch"
  | "prerelease";

/** Options for {@linkcode incrementVersion}. */
export interface IncrementVersionOptions {
  /** The name of a prerelease, such as `beta`. Default: for `prerelease`, the one that it has. */
  identifier?: string | undefined;
}

const PARTS = ["major", "minor", "patch", "premajor", "preminor", "prepatch", "prerelease"];

/**
 * Gives the next version, as `npm version` does. A prerelease of the version asked for becomes that
 * version: the next `minor` of `1.3.0-rc.1` is `1.3.0`.
 *
 * @example
 * ```ts
 * import { incrementVersion } from "@haversack/util/semver";
 * import assert from "node:assert/strict";
 *
 * assert.equal(incrementVersion("v1.2.3", "minor"), "1.3.0");
 * assert.equal(incrementVersion("1.2.3", "premajor", { identifier: "rc" }), "2.0.0-rc.0");
 * assert.equal(incrementVersion("2.0.0-rc.0", "prerelease"), "2.0.0-rc.1");
 * ```
 *
 * @param version A version with all three numbers.
 * @param part What to raise.
 * @param options The name of a prerelease.
 * @returns The new version, without a leading `v` or build metadata.
 * @throws {RangeError} If an argument is not well formed, or the result would be too large.
 * @throws {LimitError} If the version has more than 256 characters.
 */
export function incrementVersion(
  version: string,
  part: VersionPart,
  options: IncrementVersionOptions = {},
): string {
  const action = "increment a version";
  const parsed = readVersion(action, "version", version);
  checkChoice(action, "part", part, PARTS);
  checkObject(action, "options", options);
  const { identifier } = options;
  if (identifier !== undefined && !isIdentifier(identifier)) {
    refuse(action, "identifier", 'a prerelease name such as "beta"', identifier, "string");
  }
  const next = parsed.inc(part, identifier).version;
  return isVersion(next)
    ? next
    : refuse(action, "version", "small enough to raise", version, "string");
}

function isIdentifier(value: unknown): boolean {
  return typeof value === "string" && !/[\s+]/.test(value) && isVersion(`0.0.0-${value}`);
}
