import { isPlainObject } from "./is_plain_object.ts";

/** Copies the top level of an array or a plain object. Anything else gives `undefined`. */
export function shallowCopy(value: unknown): object | undefined {
  if (Array.isArray(value)) return value.slice();
  if (!isPlainObject(value)) return undefined;
  return Object.getPrototypeOf(value) ? { ...value } : Object.assign(Object.create(null), value);
}
