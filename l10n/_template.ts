// sprintf-js is handed one bare placeholder and one checked value at a time. Handed a template, it
// would cache it for ever, follow names into prototypes, call the functions that it finds there,
// pad to any width, and print "undefined", "-NaN" or wrapped digits for a value that does not fit.

import { sprintf } from "sprintf-js";
import { LimitError } from "../errors/limit_error.ts";
import { toError } from "../errors/to_error.ts";
import { refuse } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { show } from "../internal/show.ts";

const MAX_WIDTH = 1000;
/** The most that `toFixed` and its kin accept. */
const MAX_DIGITS = 100;

/** Matches `%%`, a placeholder, or else a stray `%`. */
const PLACEHOLDER =
  /%(?:%|(?:([1-9]\d*)\$|\(([\w.[\]]+)\))?(\+?(?:0|'[^$])?-?(\d*)(?:\.(\d+))?([b-gijostTuvxX])))?/g;

/** Fills in the template of the message `key`. */
export function fillTemplate(key: string, template: string, args: readonly unknown[]): string {
  if (!template.includes("%")) return template;
  const action = `localize ${show(key)}`;
  let text = "";
  let end = 0;
  let next = 0;
  for (const match of template.matchAll(PLACEHOLDER)) {
    const [placeholder, position, path, format, width, precision, type] = match;
    text += template.slice(end, match.index);
    end = match.index + placeholder.length;
    if (placeholder === "%%") {
      text += "%";
      continue;
    }
    if (!type) {
      const cause = 'expected a placeholder such as "%s", or "%%" for a percent sign';
      throw parseErrorAt(`Cannot ${action}: ${cause}`, template, match.index);
    }
    checkSize(action, "width", width, MAX_WIDTH);
    checkSize(action, "precision", precision, "efg".includes(type) ? MAX_DIGITS : MAX_WIDTH);
    const value = path ? follow(args[0], path) : args[position ? Number(position) - 1 : next++];
    text += formatValue(action, placeholder, `%${format}`, value);
  }
  return text + template.slice(end);
}

/** Reads a path such as `users[0].name`, through own properties only. */
export function follow(value: unknown, path: string): unknown {
  for (const name of path.replaceAll("]", "").split(/[.[]/)) {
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

function checkSize(action: string, name: string, digits: string | undefined, limit: number): void {
  if (Number(digits) > limit) {
    const cause = `a placeholder's ${name} must be at most ${limit}, got ${Number(digits)}`;
    throw new LimitError(`Cannot ${action}: ${cause}`, { limit });
  }
}

function formatValue(action: string, placeholder: string, format: string, value: unknown): string {
  if (value === undefined || typeof value === "function") {
    refuse(action, placeholder, "given a value to show", value);
  }
  const type = format.at(-1)!;
  const checked = "jstTv".includes(type) ? value : checkNumber(action, placeholder, type, value);
  try {
    return sprintf(format, checked);
  } catch (cause) {
    const reason = `"${placeholder}" cannot show ${show(value)}: ${toError(cause).message}`;
    throw new TypeError(`Cannot ${action}: ${reason}`, { cause });
  }
}

function checkNumber(action: string, placeholder: string, type: string, value: unknown): number {
  const number = toNumber(value);
  if (!Number.isFinite(number)) refuse(action, placeholder, "a finite number", value, "number");
  if ("efg".includes(type)) return number;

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
