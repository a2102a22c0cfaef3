/**
 * Parses a duration such as `1h 30m` or `PT90M`.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { show } from "../internal/show.ts";
import { fractionOf, type Unit, UNITS } from "./_units.ts";

const TERM = /(?=\.?\d)(\d*)(?:\.(\d+))?\s*([a-z]*)/iy;
const SEPARATOR = /\s*(?:,\s*)?(?:and\s+)?/iy;
const ISO_TERM = /(\d+)(?:[.,](\d+))?([a-z]?)/iy;
const NO_MONTHS = "months differ in length, so use days or weeks";

/**
 * Reads a duration as people write it (`90s`, `1h 30m`, `1.5 hours`, `2 days and 4 hours`) or in
 * ISO 8601 (`PT1H30M`, `-PT2.25S`).
 *
 * The units are `ms`, `s`, `m`, `h`, `d`, `w` and `y`, their full names, and `msec`, `milli`,
 * `sec`, `min`, `hr`, `wk` and `yr`, in any case and with or without a plural `s`. A day is 24
 * hours and a year is 365 days. A sign in front applies to the whole. What could be misread is
 * refused: months, a number other than `0` without a unit, and a unit given twice.
 *
 * @example
 * ```ts
 * import { parseDuration } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseDuration("1h 30m"), 5_400_000);
 * assert.equal(parseDuration("2 days"), 172_800_000);
 * assert.equal(parseDuration("-PT2.25S"), -2250);
 * ```
 *
 * @param text The duration. White space around it is ignored.
 * @returns The duration in milliseconds.
 * @throws {ParseError} If the text is not a duration, or is outside the safe integer range.
 */
export function parseDuration(text: string): number {
  checkString("parse a duration", "text", text);
  const source = text.trimEnd();
  const signAt = source.length - source.trimStart().length;
  const negative = source[signAt] === "-" || source[signAt] === "\u2212";
  const start = negative || source[signAt] === "+" ? signAt + 1 : signAt;
  if (source.slice(start) === "0") return 0;

  const isIso = source[start] === "P" || source[start] === "p";
  const total = isIso ? sumIsoTerms(source, start + 1) : sumTerms(source, start);
  if (total > Number.MAX_SAFE_INTEGER) fail(source, start, "it is too long to count exactly");
  return negative && total ? -total : total;
}

function sumTerms(text: string, index: number): number {
  const seen: Unit[] = [];
  let total = 0;
  while (true) {
    const [term, whole, fraction = "", word = ""] = matchAt(TERM, text, index) ??
      fail(text, index, "expected a number");
    index += term.length;
    const wordAt = index - word.length;
    const unit = findUnit(word.toLowerCase()) ?? fail(text, wordAt, explainUnit(word));
    if (word === "M" && !seen.some(({ name }) => name === "hour")) {
      fail(text, wordAt, '"M" could be months, so write "m" for minutes');
    }
    if (seen.includes(unit)) fail(text, wordAt, `${unit.name}s are given twice`);
    seen.push(unit);
    total += Number(whole) * unit.size + fractionOf(fraction, unit.size);
    if (index === text.length) return total;
    index += matchAt(SEPARATOR, text, index)![0].length;
  }
}

function findUnit(word: string): Unit | undefined {
  const singular = word.endsWith("s") ? word.slice(0, -1) : word;
  const abbreviation = ["yr", "wk", "day", "hr", "min", "sec", "msec"].indexOf(singular);
  if (abbreviation >= 0) return UNITS[abbreviation];
  const name = singular === "milli" ? "millisecond" : singular;
  return UNITS.find((unit) => unit.symbol === word || unit.name === name);
}

function explainUnit(word: string): string {
  if (/^(?:mo|month)s?$/i.test(word)) return NO_MONTHS;
  return `expected a unit (ms, s, m, h, d, w or y)${word && `, got ${show(word)}`}`;
}

function sumIsoTerms(text: string, index: number): number {
  // The designators that may still follow, as each comes at most once and in this order.
  let ahead = "ymwd";
  let inTime = false;
  let total = 0;
  do {
    if (!inTime && text[index]?.toLowerCase() === "t") {
      inTime = true;
      ahead = "hms";
      index++;
    }
    const [term, whole, fraction = "", letter = ""] = matchAt(ISO_TERM, text, index) ??
      fail(text, index, "expected a number");
    index += term.length;
    const symbol = letter.toLowerCase();
    if (!symbol || !ahead.includes(symbol)) {
      fail(text, index - letter.length, "expected the units of ISO 8601, as in P1Y2W3DT4H5M6S");
    }
    ahead = ahead.slice(ahead.indexOf(symbol) + 1);
    const { size } = findUnit(symbol)!;
    const ms = Number(whole) * size + fractionOf(fraction, size);
    if (symbol === "m" && !inTime && ms) fail(text, index - 1, NO_MONTHS);
    total += ms;
  } while (index < text.length);
  return total;
}

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

function fail(text: string, index: number, cause: string): never {
  throw parseErrorAt(`Cannot parse the duration ${show(text)}: ${cause}`, text, index);
}
