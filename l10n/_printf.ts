// The placeholders of `sprintf` templates. Where values come from, and which are refused, is left to
// the caller.

/** A `%` of a template, with what belongs to it. */
export interface Placeholder {
  /** As it is written. */
  readonly text: string;
  readonly index: number;
  /** The argument that `%2$s` names, from 1. */
  readonly position: number | undefined;
  /** What stands between the brackets of `%(users[0].name)s`. */
  readonly path: string | undefined;
  /** Whether a decimal number gets a sign even if it is not negative. */
  readonly plus: boolean;
  readonly padding: string;
  readonly alignsLeft: boolean;
  /** For `j`, the indentation. */
  readonly width: number;
  readonly precision: number | undefined;
  /** The last letter, or `undefined` for a stray `%`. */
  readonly type: string | undefined;
}

const PLACEHOLDER =
  /%(?:%|(?:([1-9]\d*)\$|\(([\w.[\]]+)\))?(\+)?(0|'[^$])?(-)?(\d*)(?:\.(\d+))?([b-gijostTuvxX]))?/g;

/** Replaces each `%%` with `%`, and each placeholder with what `fill` gives. */
export function replacePlaceholders(
  template: string,
  fill: (placeholder: Placeholder) => string,
): string {
  let filled = "";
  let end = 0;
  for (const match of template.matchAll(PLACEHOLDER)) {
    const [text, position, path, plus, padding, minus, width, precision, type] = match;
    filled += template.slice(end, match.index);
    end = match.index + text.length;
    filled += text === "%%" ? "%" : fill({
      text,
      index: match.index,
      position: position ? Number(position) : undefined,
      path,
      plus: plus !== undefined,
      padding: padding?.at(-1) ?? " ",
      alignsLeft: minus !== undefined,
      width: Number(width ?? 0),
      precision: precision ? Number(precision) : undefined,
      type,
    });
  }
  return filled + template.slice(end);
}

/** The names in a path such as `users[0].name`. */
export function splitPath(path: string): string[] {
  return path.replaceAll("]", "").split(/[.[]/);
}

/** What a type of placeholder shows: {@linkcode formatNumber} serves the first two. */
export function kindOf(type: string): "integer" | "fraction" | "value" {
  return "jstTv".includes(type) ? "value" : "efg".includes(type) ? "fraction" : "integer";
}

/** Writes a number, which for the integer types must have no fraction. */
export function formatNumber(placeholder: Placeholder, number: number): string {
  const { type, plus, precision } = placeholder;
  if (!"defgi".includes(type!)) return pad(placeholder, "", toCode(type!, number));
  const sign = number < 0 ? "-" : plus ? "+" : "";
  return pad(placeholder, sign, toDecimal(type!, Math.abs(number), precision));
}

/** Writes any value as text, JSON, its truth, its type or its primitive. */
export function formatValue(placeholder: Placeholder, value: unknown): string {
  const { type, width, precision } = placeholder;
  if (type === "j") return String(JSON.stringify(value, null, width));
  const shown = toShown(type!, value);
  if (precision === undefined) return pad(placeholder, "", "" + shown);
  if (typeof shown !== "string") throw new TypeError("only text can be cut to a precision");
  return pad(placeholder, "", shown.slice(0, precision));
}

function toDecimal(type: string, size: number, precision: number | undefined): string {
  if (type === "e") return size.toExponential(precision);
  if (type === "f" && precision !== undefined) return size.toFixed(precision);
  return String(
    type === "g" && precision !== undefined ? Number(size.toPrecision(precision)) : size,
  );
}

function toCode(type: string, integer: number): string {
  if (type === "c") return String.fromCharCode(integer);
  if (type === "b") return integer.toString(2);
  const digits = (integer >>> 0).toString(type === "o" ? 8 : type === "u" ? 10 : 16);
  return type === "X" ? digits.toUpperCase() : digits;
}

function toShown(type: string, value: unknown): unknown {
  if (type === "v") return (value as object).valueOf();
  if (type !== "T") return String(type === "t" ? Boolean(value) : value);
  return Object.prototype.toString.call(value).slice("[object ".length, -1).toLowerCase();
}

function pad({ padding, alignsLeft, width }: Placeholder, sign: string, body: string): string {
  if (alignsLeft) return (sign + body).padEnd(width, padding);
  if (padding === "0") return sign + body.padStart(width - sign.length, padding);
  return (sign + body).padStart(width, padding);
}
