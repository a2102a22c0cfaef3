// The package's index loads some forty files, and this class a handful.
import SemVer from "semver/classes/semver.js";
import { LimitError } from "../errors/limit_error.ts";
import { checkString, refuse } from "../internal/check.ts";

/** The longest version that the library reads. */
const MAX_VERSION_LENGTH = 256;

/** Requires a string of at most `limit` characters. */
export function checkLength(action: string, name: string, text: string, limit: number): void {
  checkString(action, name, text);
  if (text.length > limit) {
    const cause = `"${name}" must have at most ${limit} characters, got ${text.length}`;
    throw new LimitError(`Cannot ${action}: ${cause}`, { limit });
  }
}

/** Reads a version, or throws an error that names the argument. */
export function readVersion(action: string, name: string, text: string): SemVer {
  checkLength(action, name, text, MAX_VERSION_LENGTH);
  try {
    return new SemVer(text);
  } catch {
    return refuse(action, name, 'a semantic version such as "1.2.3"', text, "string");
  }
}
