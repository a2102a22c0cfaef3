// In YAML, a section whose keys are all commented out reads as `null`, which would turn off all of
// its defaults. The format notes such keys in a hidden property, so what it gives stays plain YAML.

import { readKey } from "../../internal/read_path.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { mapValues } from "../../object/map_values.ts";

/** A `WeakMap` would be state, which makes this one more module for each program to load. */
const NOTE = "@haversack/util/config: blank keys";

function blanksOf(holder: object): Set<string> | undefined {
  return (holder as Record<symbol, Set<string> | undefined>)[Symbol.for(NOTE)];
}

/** Notes that the `null` at this key was not written out. */
export function noteBlank(holder: object, key: string): void {
  if (blanksOf(holder)) blanksOf(holder)!.add(key);
  else Object.defineProperty(holder, Symbol.for(NOTE), { value: new Set([key]) });
}

/** What a file holds, with an empty object for each blank key that lies over an object of `lower`. */
export function skipBlankSections(settings: object, lower: object): object {
  return mapValues(settings as Record<string, unknown>, (value, key) => {
    const below = readKey(lower, key);
    if (!isPlainObject(below)) return value;
    if (isPlainObject(value)) return skipBlankSections(value, below);
    return blanksOf(settings)?.has(key) ? {} : value;
  });
}
