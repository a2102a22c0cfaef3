/** What a property key must be, for an error message. */
export const A_KEY = "a string, a number or a symbol";

/** Tells what is a property key as it stands from what would turn into `"[object Object]"`. */
export function isKey(value: unknown): value is PropertyKey {
  return typeof value === "string" || typeof value === "number" || typeof value === "symbol";
}
