import { readKey, readPath } from "../../internal/read_path.ts";
import { setOwn } from "../../internal/set_own.ts";
import { show } from "../../internal/show.ts";
import { deepMerge } from "../../object/deep_merge.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import type { ConfigSource } from "../types.ts";
import { describe } from "./convert.ts";
import { Mismatch } from "./mismatch.ts";
import type { Shape } from "./shape.ts";
import { isIndex, Slot } from "./slot.ts";

/** What every message about the configuration starts with, after "Cannot". */
export const ACTION = "load the configuration";

/** Where a value was written. */
export interface Origin {
  source: ConfigSource;
  /** The source for a message, where there is more to say. */
  detail?: string | undefined;
  /** How a key is spelled there. Nothing for an object in code. */
  spell?: ((path: readonly string[]) => string) | undefined;
}

/** A value that was laid over the settings at `path`. */
export interface Layer {
  origin: Origin;
  path: readonly string[];
  value: unknown;
}

/** The layers merged so far, lowest first, and which of them set what. */
export class Layers {
  merged: object = {};
  readonly all: Layer[] = [];
  /** What could not be used. It is kept for later, so that the user hears of all at once. */
  readonly faults: { origin: Origin; mismatch: Mismatch }[] = [];
  /** Keys that may hold a secret, as that of `-phunter2` does, with what messages call them. */
  readonly maskedKeys: Map<string, string> = new Map();

  /** The root of the settings, as the layers so far and the schema know them. */
  root(shapes: readonly Shape[]): Slot {
    const wholes = this.all.filter(({ path }) => path.length === 0).map(({ value }) => value);
    return new Slot([this.merged, ...wholes.reverse()], shapes);
  }

  /** Lays a whole object over the settings. */
  merge(origin: Origin, settings: object): void {
    // A copy, so that `originOf` stays right if the caller changes the object later.
    const value = deepMerge(settings);
    this.merged = deepMerge(this.merged, value);
    this.all.push({ origin, path: [], value });
  }

  /** Lays a value over one setting. */
  set(origin: Origin, slot: Slot, value: unknown): void {
    this.merged = overlay(this.merged, slot.lineage, value) as object;
    this.all.push({ origin, path: slot.path, value });
  }

  /** Runs `read`, and adds a mismatch that it throws to the faults. */
  attempt(origin: Origin, read: () => void): void {
    try {
      read();
    } catch (mismatch) {
      if (!(mismatch instanceof Mismatch)) throw mismatch;
      this.faults.push({ origin, mismatch });
    }
  }

  /** The highest layer that sets the value at `keys`, or a part of it. */
  originOf(keys: readonly PropertyKey[]): Origin | undefined {
    if (readPath(this.merged, keys) === undefined) return undefined;
    return this.all.findLast(({ path, value }) =>
      path.every((key, i) => i >= keys.length || key === String(keys[i])) &&
      readPath(value, keys.slice(path.length)) !== undefined
    )?.origin;
  }
}

/** Copies what lies on the way down, since one object may stand at several places in `base`. */
function overlay(base: unknown, [slot, ...below]: readonly Slot[], value: unknown): unknown {
  const key = below[0]?.path.at(-1);
  if (!slot || key === undefined) {
    return isPlainObject(base) && isPlainObject(value) ? deepMerge(base, value) : value;
  }
  const { kinds, path } = slot;
  let copy: object;
  if (isIndex(key) && kinds.includes("array")) {
    const items = copy = Array.isArray(base) ? [...base] : [];
    if (Number(key) > items.length) {
      throw new Mismatch(path, `has no item ${items.length}, so item ${key} cannot be set`);
    }
  } else if (kinds.length === 0 || kinds.includes("object")) {
    copy = isPlainObject(base) ? { ...base } : {};
  } else {
    throw new Mismatch(path, `must be ${describe(kinds)}, and so has no key ${show(key)}`);
  }
  setOwn(copy, key, overlay(readKey(copy, key), below, value));
  return copy;
}
