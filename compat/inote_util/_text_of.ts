/**
 * The text of a value that is to be parsed. It is empty for a nullish value, an array, and an
 * object that has no `toString` to call, all of which a parsed request can hold.
 */
export function textOf(value: unknown): string {
  return typeof value?.toString === "function" && !Array.isArray(value) ? String(value) : "";
}
