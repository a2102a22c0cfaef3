// The known settings, and how each is spelled in a file, on the command line and in the environment.

import { refuse } from "../../internal/check.ts";
import { splitPath } from "../../internal/read_path.ts";
import type { ConfigKey } from "../types.ts";
import { fold, type Slot } from "./slot.ts";

/** The path that a key stands for. */
export function toKeys(action: string, name: string, key: ConfigKey): readonly (string | number)[] {
  if (typeof key === "string") return splitPath(key.replaceAll(":", "."));
  return Array.isArray(key) ? key : refuse(action, name, "a string or an array", key);
}

/** The known places below `slot` that have no known keys of their own. */
export function settingsBelow(slot: Slot): Slot[] {
  return slot.keys.flatMap((key) => {
    const child = slot.child(key);
    const keys = child.keys.join();
    // A recursive schema would go on for ever.
    const isRepeat = slot.lineage.some((outer) => outer.keys.join() === keys);
    const isGroup = keys !== "" && child.kinds.includes("object") && !isRepeat;
    return isGroup ? settingsBelow(child) : [child];
  });
}

/** Whether a flag or a variable is the one that names a file of settings. */
export function namesFile(name: string): boolean {
  return fold(name) === "configfile";
}

/** `db.maxPool` */
export function asKey(path: readonly string[]): string {
  return path.join(".");
}

/** `--db.max-pool` */
export function asFlag(path: readonly string[]): string {
  return `--${path.map((key) => joinWords(key, "-").toLowerCase()).join(".")}`;
}

/** `APP_DB__MAX_POOL`, for the prefix `APP_`. */
export function asVariable(path: readonly string[], prefix = "", separator = "__"): string {
  return prefix + path.map((key) => joinWords(key, "_").toUpperCase()).join(separator);
}

function joinWords(key: string, joint: string): string {
  return key.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[^_-])[_-]+/g, joint);
}
