// Reads the real environment, also where Deno grants only some variables and so cannot list them.

import process from "node:process";
import { readPath } from "../../internal/read_path.ts";
import { isPermissionError } from "../_is_permission_error.ts";
import { asVariable, settingsBelow } from "../_merge/names.ts";
import type { Slot } from "../_merge/slot.ts";
import type { Secrets } from "../_secrets/secrets.ts";
import type { EnvReader } from "../types.ts";
import { selectVariables, type Variable, type VariableRules } from "./environment.ts";

type Variables = Readonly<Record<string, string | undefined>>;

/** The environment variables of a load. Each is read once, however often the settings load. */
export class ProcessEnv {
  readonly #rules: VariableRules;
  readonly #values: Record<string, string | undefined> = Object.create(null);
  /** Set if the variables cannot be listed. */
  readonly #reader: EnvReader | undefined;
  /** Why they could not be listed, until one of them has been read by name. */
  #denial: unknown;

  constructor(env: Variables | EnvReader, rules: VariableRules) {
    this.#rules = rules;
    const reader = isReader(env) ? env : { get: (name: string) => env[name], toObject: () => env };
    try {
      Object.assign(this.#values, reader.toObject());
      // On Windows, only the original finds a name in any letter case.
      this.#values.NODE_ENV = reader.get("NODE_ENV");
    } catch (error) {
      if (!isPermissionError(error)) throw error;
      this.#denial = error;
      this.#reader = reader;
      this.get(asVariable(["configFile"], rules.prefix));
    }
  }

  /** The value of one variable. One that may not be read counts as unset. */
  get(name: string): string | undefined {
    if (this.#reader && !(name in this.#values) && /^[^=\0]+$/.test(name)) {
      try {
        this.#values[name] = this.#reader.get(name);
        this.#denial = undefined;
      } catch (error) {
        if (!isPermissionError(error)) throw error;
        this.#values[name] = undefined;
      }
    }
    return this.#values[name];
  }

  /** The variables that are known so far, and that may be settings. */
  get variables(): Variable[] {
    return selectVariables(this.#values, this.#rules);
  }

  /**
   * If the variables cannot be listed, reads those of the known settings by name. Throws the
   * permission error if not one may be read, since the program then lacks the permission altogether.
   */
  readKnown(root: Slot, settings: object, secrets: Secrets): void {
    if (!this.#reader) return;
    for (const path of secrets.paths) this.#readAt(path, secrets);
    this.#readBelow(root, settings, secrets);
    if (this.#denial) throw this.#denial;
  }

  /** Tells whether any variable is set for `slot`, or for a setting below it. */
  #readBelow(slot: Slot, settings: object, secrets: Secrets, withItems = true): boolean {
    const places = settingsBelow(slot).flatMap(({ lineage }) => lineage.slice(slot.lineage.length));
    let isSet = false;
    for (const place of new Set(slot.path.length > 0 ? [slot, ...places] : places)) {
      if (this.#readAt(place.path, secrets)) isSet = true;
      if (!withItems || place === slot || !place.kinds.includes("array")) continue;
      // The items that exist, and then new ones up to the first gap. The lists inside a new item
      // are not searched, because a recursive schema has no end.
      const length = Number(readPath(settings, [...place.path, "length"]) ?? 0);
      for (let index = 0;; index++) {
        const exists = index < length;
        if (this.#readBelow(place.child(`${index}`), settings, secrets, exists)) isSet = true;
        else if (!exists) break;
      }
    }
    return isSet;
  }

  #readAt(path: readonly string[], secrets: Secrets): boolean {
    const { prefix, separator } = this.#rules;
    const names = [separator, "__"].map((joint) => asVariable(path, prefix, joint));
    if (secrets.cover(path)) names.push(...names.map((name) => `${name}_FILE`));
    return names.filter((name) => this.get(name) !== undefined).length > 0;
  }
}

function isReader(env: Variables | EnvReader): env is EnvReader {
  // Deno would take the read of `process.env.get` for that of a variable, and ask for permission.
  return env !== process.env && typeof env.get === "function";
}
