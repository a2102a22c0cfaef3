/**
 * Semantic versions, read, raised, compared and matched against ranges as npm does it.
 *
 * ```ts
 * import { compareVersions, satisfiesVersion } from "@haversack/util/semver";
 * import assert from "node:assert/strict";
 *
 * const usable = ["1.10.0", "2.0.0", "1.9.0"].filter((v) => satisfiesVersion(v, "^1.2"));
 * assert.deepEqual(usable.sort(compareVersions), ["1.9.0", "1.10.0"]);
 * ```
 *
 * @module
 */

export * from "./compare_versions.ts";
export * from "./increment_version.ts";
export * from "./is_version.ts";
export * from "./max_satisfying.ts";
export * from "./min_satisfying.ts";
export * from "./parse_version.ts";
export * from "./satisfies_version.ts";
