import { checkObject } from "../internal/check.ts";

/** Requires an object whose data is in its properties: a map or set would pass for an empty one. */
export function checkKeyed(action: string, name: string, value: unknown): void {
  checkObject(action, name, value);
  if (value instanceof Map || value instanceof Set) {
    const got = value instanceof Map ? "a Map; use Object.fromEntries" : "a Set; use Array.from";
    throw new TypeError(`Cannot ${action}: "${name}" must be an object with keys, got ${got}`);
  }
}
