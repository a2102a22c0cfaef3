import { checkArray, refuse } from "../internal/check.ts";
import { matchesWildcard } from "../internal/matches_wildcard.ts";

/** Where Node keeps headers as lists or text, in which a redacted name would not be found. */
const RAW_HEADERS = ["rawHeaders", "rawTrailers", "_header"];

/** The keys, in lower case, and the indexes that lead to a value. */
export type Trail = (string | number)[];

/** The names and paths whose values a log hides. */
export class Redaction {
  readonly #paths: readonly (readonly string[])[];

  constructor(action: string, paths: readonly string[]) {
    checkArray(action, "redact", paths);
    this.#paths = (paths.length > 0 ? [...paths, ...RAW_HEADERS] : []).map((path, index) => {
      // `headers["x-api-key"]` and `users[*].pin`, as pino has them.
      const names = typeof path === "string"
        ? path.replace(/\[(["']?)(.*?)\1\]/g, ".$2").replace(/^\./, "").toLowerCase().split(".")
        : [""];
      if (!names.includes("")) return names;
      const expected = 'a name or a path, such as "headers.authorization"';
      return refuse(action, `redact[${index}]`, expected, path, "string");
    });
  }

  /** The paths that may end in this name, which is in lower case. */
  endingIn(name: string): readonly (readonly string[])[] {
    return this.#paths.filter((path) => matchesWildcard(path.at(-1)!, name));
  }

  /** The paths that may end in an item of a list. */
  endingInIndex(): readonly (readonly string[])[] {
    return this.#paths.filter((path) => /^[*\d]+$/.test(path.at(-1)!));
  }
}

/** Whether the trail ends in one of the paths. */
export function endsInAny(trail: Trail, paths: readonly (readonly string[])[]): boolean {
  for (const path of paths) if (endsIn(trail, trail.length, path, path.length)) return true;
  return false;
}

function endsIn(trail: Trail, steps: number, path: readonly string[], names: number): boolean {
  if (names === 0) return true;
  if (steps < names) return false;
  const step = trail[steps - 1]!;
  const name = path[names - 1]!;
  if (matchesWildcard(name, String(step)) && endsIn(trail, steps - 1, path, names - 1)) {
    return true;
  }
  // "users.pin" also means the pin of each user in a list.
  return typeof step === "number" && names < path.length && endsIn(trail, steps - 1, path, names);
}
