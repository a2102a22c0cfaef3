import { matchesWildcard } from "../../internal/matches_wildcard.ts";
import { REDACTED } from "../../internal/redacted.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { mapValues } from "../../object/map_values.ts";
import { fold, isIndex, splitKey } from "../_merge/slot.ts";
import { finderOf, reachesSecret, type SecretFinder } from "./secret_finder.ts";

type Path = readonly PropertyKey[];

/** Whether one name in the path of a secret stands for `key`. */
export function matchesKey(name: string, key: string): boolean {
  return name === "*" || matchesWildcard(fold(name), fold(key));
}

/** The places of the secrets among the settings. */
export class Secrets {
  /** As the options give them. `*` stands for any key, or for a part of one. */
  readonly paths: readonly (readonly string[])[];

  constructor(paths: readonly (readonly string[])[]) {
    this.paths = paths;
  }

  get isEmpty(): boolean {
    return this.paths.length === 0;
  }

  /** The part of `path` that names a secret, if it leads to or into one. */
  cover(path: Path): Path | undefined {
    const match = this.#matches(path).find(({ form, secret }) => form.length >= secret.length);
    return match?.form.slice(0, match.secret.length);
  }

  /** Whether the value at `path` is a secret, is part of one, or may hold one. */
  touch(path: Path): boolean {
    return this.#matches(path).length > 0;
  }

  /** The secret that a variable names, which need not have a default. */
  named(parts: readonly string[], separator: string): readonly string[] | undefined {
    const flatten = (names: readonly string[]): string =>
      names.map(fold).join(separator === "_" ? "" : ".");
    return this.paths.find((path) => flatten(path) === flatten(parts));
  }

  /** Knows the secrets of these settings by their text. */
  finder(...settings: unknown[]): SecretFinder {
    const values: unknown[] = [];
    for (const each of settings) this.replace(each, (secret) => void values.push(secret));
    return finderOf(values);
  }

  /** Copies the settings, with another value for each single secret, and each instance around one. */
  replace(settings: unknown, change: (secret: unknown) => unknown): unknown {
    return rewrite(settings, [], (value, path) => {
      if (!this.touch(path) || value === null || value === undefined) return value;
      if (isBranch(value)) return undefined;
      return typeof value === "object" || this.cover(path) ? change(value) : value;
    });
  }

  /** A copy of the value at `path` that shows no secret. `onCopy` hears what stands for each object, frozen. */
  redact(
    settings: unknown,
    holdsSecret: SecretFinder,
    path: Path = [],
    onCopy?: (value: object, copy: unknown) => void,
  ): unknown {
    if (this.isEmpty) return settings;
    const hide = (value: unknown, path: Path): unknown => {
      // An instance cannot be copied without its secret.
      const isInstance = typeof value === "object" && value !== null && !isBranch(value);
      const isSecret = value !== undefined &&
        (this.cover(path) || (isInstance && this.touch(path)) ||
          (!isBranch(value) && reachesSecret(value, holdsSecret)));
      if (isSecret && isBranch(value)) onCopy?.(value, REDACTED);
      return isSecret ? REDACTED : undefined;
    };
    return rewrite(settings, path, hide, onCopy);
  }

  #matches(path: Path): { form: Path; secret: readonly string[] }[] {
    if (this.isEmpty) return [];
    // A file may have the key "db.password", and "servers.password" is meant for each server.
    const split = path.flatMap((key) => splitKey(String(key)));
    return [path, split, split.filter((key) => !isIndex(key))].flatMap((form) =>
      this.paths
        .filter((secret) =>
          secret.every((key, i) => i >= form.length || matchesKey(key, String(form[i])))
        )
        .map((secret) => ({ form, secret }))
    );
  }
}

function isBranch(value: unknown): value is unknown[] | Record<string, unknown> {
  return Array.isArray(value) || isPlainObject(value);
}

/** Copies plain objects and arrays, down to the values for which `visit` gives a replacement. */
function rewrite(
  settings: unknown,
  start: Path,
  visit: (value: unknown, path: Path) => unknown,
  onCopy?: (value: object, copy: object) => void,
): unknown {
  const step = (value: unknown, path: Path, ancestors: readonly unknown[]): unknown => {
    const replacement = visit(value, path);
    if (replacement !== undefined || !isBranch(value)) return replacement ?? value;
    if (ancestors.includes(value)) return "[Circular]";
    const below = (item: unknown, key: PropertyKey): unknown =>
      step(item, [...path, key], [...ancestors, value]);
    const copy = Array.isArray(value) ? value.map(below) : mapValues(value, below);
    if (onCopy) onCopy(value, Object.freeze(copy));
    return copy;
  };
  return step(settings, start, []);
}
