import { refuse } from "../internal/check.ts";

/** The text that stands for a seed or an id, so that `42`, `42n` and `"42"` are the same. */
export function toText(action: string, name: string, value: string | number | bigint): string {
  if (typeof value !== "string" && typeof value !== "bigint" && !Number.isFinite(value)) {
    refuse(action, name, "a string, a finite number or a bigint", value, "number");
  }
  return String(value);
}
