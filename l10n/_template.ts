// A template may come from a translator, so it reaches no prototype, calls no function and pads to no
// great width. A value that does not fit is refused, not printed as "undefined" or wrapped digits.

import { LimitError } from "../errors/limit_error.ts";
import { toError } from "../errors/to_error.ts";
import { refuse } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import {
  formatNumber,
  formatValue,
  kindOf,
  type Placeholder,
  replacePlaceholders,
  splitPath,
} from "./_printf.ts";
import { show } from "../internal/show.ts";

const MAX_WIDTH = 1000;
/** The most that `toFixed` and its kin accept. */
const MAX_DIGITS = 100;

/** Fills in the template of the message `key`. */
export function fillTemplate(key: string, template: string, args: readonly unknown[]): string {
  if (!template.includes("%")) return template;
  const action = `localize ${show(key)}`;
  let next = 0;
  return replacePlaceholders(template, (placeholder) => {
    const { position, path, width, precision, type } = placeholder;
    if (!type) {
      const cause = 'expected a placeholder such as "%s", or "%%" for a percent sign';
      throw parseErrorAt(`Cannot ${action}: ${cause}`, template, placeholder.index);
    }
    const maxPrecision = kindOf(type) === "fraction" ? MAX_DIGITS : MAX_WIDTH;
    checkSize(action, "width", width, MAX_WIDTH);
    checkSize(action, "precision", precision ?? 0, maxPrecision);
    const value = path ? follow(args[0], path) : args[position ? position - 1 : next++];
    return formatChecked(action, placeholder, value);
  });
}

/** Reads a path such as `users[0].name`, through own properties only. */
export function follow(value: unknown, path: string): unknown {
  for (const name of splitPath(path)) {
    if (value === undefined || value === null || !Object.hasOwn(value, name)) return undefined;
    value = (value as Record<string, unknown>)[name];
  }
  return value;
}

/** The number that a value is or spells, or `NaN`. */
export function toNumber(value: unknown): number {
  const type = typeof value;
  const isNumeric = type === "string" ? (value as string).trim() !== "" : type === "bigint";
  return type === "number" || isNumeric ? Number(value) : NaN;
}

function checkSize(action: string, name: string, size: number, limit: number): void {
  if (size > limit) {
    const cause = `a placeholder's ${name} must be at most ${limit}, got ${size}`;
    throw new LimitError(`Cannot ${action}: ${cause}`, { limit });
  }
}

function formatChecked(action: string, placeholder: Placeholder, value: unknown): string {
  const { text, type } = placeholder;
  if (value === undefined || typeof value === "function") {
    refuse(action, text, "given a value to show", value);
  }
  const number = kindOf(type!) === "value" ? undefined : checkNumber(action, text, type!, value);
  try {
    return number === undefined
      ? formatValue(placeholder, value)
      : formatNumber(placeholder, number);
  } catch (cause) {
    const reason = `"${text}" cannot show ${show(value)}: ${toError(cause).message}`;
    throw new TypeError(`Cannot ${action}: ${reason}`, { cause });
  }
}

function checkNumber(action: string, placeholder: string, type: string, value: unknown): number {
  const number = toNumber(value);
  if (!Number.isFinite(number)) refuse(action, placeholder, "a finite number", value, "number");
  if (kindOf(type) === "fraction") return number;

  const integer = Math.trunc(number);
  const [min, max] = type === "c"
    ? [0, 0xffff]
    : "ouxX".includes(type)
    ? [-(2 ** 31), 2 ** 32 - 1]
    : [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];
  if (integer < min || integer > max) {
    refuse(action, placeholder, `from ${min} to ${max}`, number, "number");
  }
  return integer;
}
