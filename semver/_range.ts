import Range from "semver/classes/range.js";
import type SemVer from "semver/classes/semver.js";
import { checkArray, checkBoolean, checkObject, refuse } from "../internal/check.ts";
import { checkLength, readVersion } from "./_version.ts";

/** The library sets no limit on ranges, and keeps a thousand of them in memory. */
const MAX_RANGE_LENGTH = 4096;

interface RangeOptions {
  includePrerelease?: boolean | undefined;
}

/** Reads a range, or throws an error that names the argument. */
export function readRange(action: string, range: string, options: RangeOptions): Range {
  checkLength(action, "range", range, MAX_RANGE_LENGTH);
  checkObject(action, "options", options);
  const { includePrerelease = false } = options;
  checkBoolean(action, "includePrerelease", includePrerelease);
  try {
    return new Range(range, { includePrerelease });
  } catch {
    return refuse(action, "range", 'a version range such as "^1.2.3"', range, "string");
  }
}

/** The first of the newest (`order` 1) or oldest (-1) versions in a range. */
export function pickSatisfying<T extends string>(
  order: 1 | -1,
  versions: readonly T[],
  range: string,
  options: RangeOptions,
): T | undefined {
  const action = "pick a version";
  checkArray(action, "versions", versions);
  const wanted = readRange(action, range, options);
  let best: { text: T; version: SemVer } | undefined;
  for (const [index, text] of versions.entries()) {
    const version = readVersion(action, `versions[${index}]`, text);
    const isBetter = !best || version.compare(best.version) === order;
    if (isBetter && wanted.test(version)) best = { text, version };
  }
  return best?.text;
}
