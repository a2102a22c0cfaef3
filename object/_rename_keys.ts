import { checkFunction } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import { type Fields, isObject } from "./_kind.ts";
import { isPlainObject } from "./is_plain_object.ts";
import type { KeyCaseOptions } from "./types.ts";

const SIGILS = /^[_$@]*/;
const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Copies the plain objects and arrays in a value, with the words of each key converted. */
export function renameKeys(
  action: string,
  value: unknown,
  convert: (name: string) => string,
  options: KeyCaseOptions | PropertyKey | undefined,
): unknown {
  // `rows.map(camelCaseKeys)` passes an index in place of the options.
  const keep = typeof options === "object" ? options?.keep : undefined;
  if (keep !== undefined) checkFunction(action, "keep", keep);
  // The records of a list have the same keys.
  const names = new Map<string, string>();
  const nameOf = (key: string): string => {
    let name = names.get(key);
    if (name === undefined) {
      const words = keep?.(key) || NUMERAL.test(key.replace(SIGILS, "")) ? "" : convert(key);
      names.set(key, name = words ? SIGILS.exec(key)![0] + words : key);
    }
    return name;
  };
  // A Map's `forEach` reaches what is added meanwhile, so it serves as the work list too.
  const copies = new Map<Fields, object>();
  const copyOf = (item: unknown): unknown => {
    if (!isObject(item)) return item;
    let copy = copies.get(item);
    if (copy) return copy;
    if (Array.isArray(item)) copy = item.slice();
    else if (isPlainObject(item)) copy = {};
    else return item;
    copies.set(item, copy);
    return copy;
  };
  const result = copyOf(value);
  copies.forEach((copy, source) => {
    if (Array.isArray(copy)) {
      for (let index = 0; index < copy.length; index++) {
        if (isObject(copy[index])) copy[index] = copyOf(copy[index]);
      }
      return;
    }
    const keys = Object.keys(source);
    for (const key of keys) {
      const name = nameOf(key);
      if (Object.hasOwn(copy, name)) {
        const both = `${show(keys.find((other) => nameOf(other) === name))} and ${show(key)}`;
        throw new TypeError(`Cannot ${action}: the keys ${both} would both become ${show(name)}`);
      }
      setOwn(copy, name, copyOf(source[key]));
    }
  });
  return result;
}
