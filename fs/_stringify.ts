import { refuse } from "../internal/check.ts";
import { show } from "../internal/show.ts";

/** Requires what `JSON.stringify` takes as an indentation without cutting it. */
export function checkIndent(action: string, indent: number | "\t"): void {
  if (indent !== "\t" && !(Number.isInteger(indent) && indent >= 0 && indent <= 10)) {
    refuse(action, "indent", 'a number of spaces from 0 to 10, or "\\t"', indent, "number");
  }
}

/** As `JSON.stringify`, but refuses values that it would silently lose. */
export function stringify(
  action: string,
  name: string,
  value: unknown,
  indent?: number | string,
): string {
  function refuseLoss(this: Record<string, unknown>, key: string, item: unknown): unknown {
    // A replacer gets what `toJSON` gave, which for an invalid date is null.
    const found = item === null && this[key] instanceof Date ? "an invalid Date" : nameLoss(item);
    if (found === undefined) return item;
    const place = key === "" ? "" : ` at the key ${show(key)}`;
    throw new TypeError(`Cannot ${action}: "${name}" must be a JSON value, got ${found}${place}`);
  }
  const text: string | undefined = JSON.stringify(value, refuseLoss, indent);
  return text ?? refuse(action, name, "a JSON value", value);
}

function nameLoss(value: unknown): string | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : show(value);
  if (typeof value === "bigint") return show(value);
  const isLost = value instanceof Map || value instanceof Set || value instanceof Promise;
  return isLost ? `a ${value.constructor.name}` : undefined;
}
