import { show } from "../../internal/show.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { closestString } from "../../string/closest_string.ts";
import { matchesKey, type Secrets } from "../_secrets/secrets.ts";
import { ACTION, type Layers } from "./layers.ts";
import { Mismatch } from "./mismatch.ts";
import { asKey, settingsBelow } from "./names.ts";
import { shapesOf } from "./shape.ts";
import { fold, isIndex, MAX_DEPTH, type Slot } from "./slot.ts";

/** Adds a fault for each key of a file, a variable or a flag that `root` does not know. */
export function reportUnknown(layers: Layers, root: Slot): void {
  for (const { origin, path, value } of layers.all) {
    if (!origin.spell) continue;
    const misnamed = !isKnown(path, root);
    for (const unknown of misnamed ? [path] : unknownIn(value, descend(root, path))) {
      // Editors read this key to check and complete a file.
      if (asKey(unknown) === "$schema") continue;
      const message = `is not a known setting${
        suggest(unknown, root, misnamed ? origin.spell : asKey)
      }`;
      layers.faults.push({ origin, mismatch: new Mismatch(unknown, message) });
    }
  }
}

/** Throws for a secret that `root` does not know, since the one that was meant would be shown. */
export function checkSecretsKnown({ paths }: Secrets, root: Slot): void {
  const leadsOn = (slot: Slot, names: readonly string[]): boolean => {
    const [name, ...rest] = names;
    if (name === undefined) return true;
    // A name after a list is meant for each of its items.
    if (slot.kinds.includes("array") && name !== "*" && !isIndex(name)) {
      return slot.path.length < MAX_DEPTH && leadsOn(slot.child("0"), names);
    }
    const keys = [...[...slot.keys, "0"].filter((key) => matchesKey(name, key)), name];
    return keys.some((key) => allows(slot, key) && leadsOn(slot.child(key), rest));
  };
  const index = paths.findIndex((path) => !leadsOn(root, path));
  if (index < 0) return;
  throw new RangeError(
    `Cannot ${ACTION}: "secrets[${index}]" must be a known setting, ` +
      `got ${show(asKey(paths[index]!))}${suggest(paths[index]!, root, asKey)}`,
  );
}

function descend(root: Slot, path: readonly string[]): Slot {
  return path.reduce((slot, key) => slot.child(key), root);
}

function isKnown(path: readonly string[], root: Slot): boolean {
  const { lineage } = descend(root, path);
  return path.every((key, depth) => allows(lineage[depth]!, key));
}

function unknownIn(value: unknown, slot: Slot): (readonly string[])[] {
  const hasKeys = Array.isArray(value) || isPlainObject(value);
  // A value of the wrong type is not a matter of names.
  const fits = slot.kinds.includes(Array.isArray(value) ? "array" : "object");
  if (!hasKeys || !fits) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    allows(slot, key) ? unknownIn(item, slot.child(key)) : [[...slot.path, key]]
  );
}

function allows(slot: Slot, key: string): boolean {
  const { kinds, keys, shapes } = slot;
  if (kinds.length === 0 || slot.isDictionary || keys.includes(key)) return true;
  if (isIndex(key) && kinds.includes("array")) return true;
  // A record, or an object with a type for its other keys.
  return shapes.some(({ kind, keys, rest = [], document }) =>
    kind === "object" &&
    (!keys || rest.flatMap((each) => shapesOf(each, document)).some((s) => s.kind !== "other"))
  );
}

function suggest(
  path: readonly string[],
  root: Slot,
  spell: (path: readonly string[]) => string,
): string {
  const { lineage } = descend(root, path);
  const parent = lineage.find((slot, depth) => !allows(slot, path[depth] ?? "")) ?? root;
  const siblings = parent.keys.map((key) => [...parent.path, key]);
  const settings = [parent, root].flatMap(settingsBelow).map((slot) => slot.path);
  const known = [...siblings, ...settings];
  // Without separators, `--db-port` is no edit away from `--db.port`.
  const flatten = (keys: readonly string[]): string => fold(keys.join("_")).replace(/[.:]/g, "");
  const typed = flatten(path);
  const names = known.map(flatten);
  const last = fold(path.at(-1)!);
  const maxDistance = Math.min(Math.max(2, Math.ceil(last.length / 3)), typed.length - 1, 8);
  const closest = closestString(typed, names, { maxDistance: Math.max(maxDistance, 0) });
  const meant = known[names.indexOf(closest!)] ??
    known.find((keys) => fold(keys.at(-1)!) === last) ??
    known.find((_, i) => typed.length > 1 && names[i]!.startsWith(typed));
  return meant ? `; did you mean ${spell(meant)}?` : "";
}
