import type { Buffer } from "node:buffer";
// Without this directive, JSR would install @types/seedrandom for every user.
// @ts-types="seedrandom"
import seedrandom from "seedrandom";
import { checkCount, checkFunction, refuse } from "../../internal/check.ts";
import { ALPHABETS } from "../../random/alphabets.ts";
import { randomBytes } from "../../random/random_bytes.ts";
import { shuffle } from "../../random/shuffle.ts";
import { asBuffer } from "./_as_buffer.ts";
import { fractionDigits } from "./_fraction_digits.ts";

/** Gives numbers from 0 to below 1, as `Math.random` does. */
export type Rng = () => number;

/** Makes `count` (32) random characters with `rng` (`RandomUtil.rng`). */
export interface RandomText {
  /** Takes the count first. */
  (count?: number | null, rng?: Rng | null): string;
  /** Takes the generator first. */
  (rng: Rng, count?: number | null): string;
}

/** The members of {@linkcode RandomUtil}. Only `random_bytes` is fit for secrets. */
export interface RandomUtil {
  /** The generator for calls that name none; `Math.random` at first. Modern: the `random` option. */
  rng: Rng;
  /** Sets `rng`, or without an argument restores `Math.random`. Modern: the `random` option. */
  set_rng(rng?: Rng | null): Rng;
  /** Alias of `set_rng`. Modern: the `random` option. */
  set_rn: RandomUtil["set_rng"];
  /** Makes a repeatable generator. Modern: `seededRandom`, whose numbers differ. */
  seed_rng(seed?: unknown): Rng;
  /** Makes `count` (32) secure bytes, as text in `encoding` (hex). Modern: `randomBytes`. */
  random_bytes(count?: number | null, encoding?: NodeJS.BufferEncoding | null): string;
  /** Takes the encoding first. Modern: `randomBytes`. */
  random_bytes(encoding: NodeJS.BufferEncoding, count?: number | null): string;
  /** Gives the bytes themselves. Modern: `randomBytes`. */
  random_bytes(count: number | null | undefined, encoding: "buffer"): Buffer;
  /** Gives the bytes themselves, and takes the encoding first. Modern: `randomBytes`. */
  random_bytes(encoding: "buffer", count?: number | null): Buffer;
  /** Draws from `0-9a-f`. Modern: `randomString` with `ALPHABETS.hex`. */
  random_hex: RandomText;
  /** Draws from `0-9`. Modern: `randomString` with `ALPHABETS.digits`. */
  random_numeric: RandomText;
  /** Draws from `0-9a-z`. Modern: `randomString` with `ALPHABETS.lowercaseAlphanumeric`. */
  random_alphanumeric: RandomText;
  /** Draws from `0-9a-zA-Z`. Modern: `randomString`. */
  random_Alphanumeric: RandomText;
  /** Draws from `a-z`. Modern: `randomString` with `ALPHABETS.lowercase`. */
  random_alpha: RandomText;
  /** Draws from `A-Z`. Modern: `randomString` with `ALPHABETS.uppercase`. */
  random_ALPHA: RandomText;
  /** Draws from `a-zA-Z`. Modern: `randomString` with `ALPHABETS.letters`. */
  random_Alpha: RandomText;
  /** Draws `count` (32) times from an alphabet. Modern: `randomString` with `alphabet`. */
  random_string(
    alphabet?: string | readonly string[] | null,
    count?: number | null,
    rng?: Rng | null,
  ): string;
  /** Draws 32 times from an alphabet. Modern: `randomString` with `alphabet`. */
  random_string(alphabet: string | readonly string[], rng: Rng): string;
  /** Draws from `0-9a-zA-Z`. Modern: `randomString`. */
  random_string(count: number | Rng, rng?: Rng | null): string;
  /** Picks an item, if there is one. Modern: `sample`. */
  random_element<T>(list: readonly T[] | null | undefined, rng?: Rng | null): T | undefined;
  /** Picks a `[key, value]` pair, if there is one. Modern: `sample` of `Object.entries`. */
  random_element<T extends object>(
    map: T | null | undefined,
    rng?: Rng | null,
  ): [string, T[keyof T]] | undefined;
  /** Picks a number between two bounds, given in either order. Modern: `randomFloat`. */
  random_value(min: number | null, max: number | null, rng?: Rng | null): number;
  /** Picks a number between 0 and `max` (1). Modern: `randomFloat`. */
  random_value(max?: number | Rng | null, rng?: Rng | null): number;
  /**
   * Gives `true` for the given share (0.5) of ids, and for one id always the same answer. `7` and
   * `"7"` are different ids. Modern: `assignBucket` with `weights`, whose answers differ.
   */
  randomly_assign(id: NonNullable<unknown>, share?: number | null): boolean;
  /** Gives an id its lasting category. Modern: `assignBucket`, whose answers differ. */
  randomly_assign<T>(id: NonNullable<unknown>, categories: readonly T[]): T;
  /** Shuffles the array itself; any other value passes through. Modern: `shuffle`, which copies. */
  shuffle<T extends unknown[] | null | undefined>(list: T, rng?: Rng | null): T;
}

// Seeded results rest on the number and order of the draws in this file, so neither can change.
// That is also why it does not call `randomString` and `sample`, which draw differently.

const { digits: DIGITS, lowercase: LOWER, uppercase: UPPER } = ALPHABETS;
const ALPHANUMERIC = DIGITS + LOWER + UPPER;

/** The generator among the arguments, or the current one. */
function rngIn(args: readonly unknown[]): Rng {
  const rng = args.find((arg): arg is Rng => typeof arg === "function") ?? RandomUtil.rng;
  return () => {
    const value = rng();
    if (!(value >= 0 && value < 1)) {
      refuse("draw", "rng()", "at least 0 and less than 1", value, "number");
    }
    return value;
  };
}

function isNumeric(arg: unknown): boolean {
  return typeof arg === "number" || (typeof arg === "string" && /^-?\d+(?:\.\d+)?$/.test(arg));
}

function countIn(args: readonly unknown[]): number {
  const count = Math.max(0, Math.floor(Number(args.find(isNumeric) ?? 32)));
  checkCount("draw", "count", count, 0);
  return count;
}

function pick<T>(items: ArrayLike<T>, rng: Rng): T {
  return items[Math.floor(rng() * items.length)]!;
}

function textMaker(draw: (rng: Rng) => string): (...args: unknown[]) => string {
  return (...args) => {
    const count = countIn(args);
    const rng = rngIn(args);
    let text = "";
    while (text.length < count) text += draw(rng);
    return text.slice(0, count);
  };
}

function randomString(...args: unknown[]): string {
  const [first] = args;
  const hasAlphabet = typeof first === "string" || Array.isArray(first);
  const alphabet = [...hasAlphabet ? first : ALPHANUMERIC];
  if (alphabet.length === 0) refuse("draw", "alphabet", "at least one character", first, "string");
  const rng = rngIn(args);
  const length = countIn(hasAlphabet ? args.slice(1) : args);
  return Array.from({ length }, () => pick(alphabet, rng)).join("");
}

function bytes(...args: unknown[]): string | Buffer {
  const encoding = args.find((arg) => typeof arg === "string" && !isNumeric(arg)) ?? "hex";
  const buffer = asBuffer(randomBytes(countIn(args)));
  return encoding === "buffer" ? buffer : buffer.toString(encoding as NodeJS.BufferEncoding);
}

function setRng(rng?: Rng | null): Rng {
  checkFunction("set the generator", "rng", rng ??= Math.random);
  return RandomUtil.rng = rng;
}

function seedRng(seed?: unknown): Rng {
  // The seed goes in as it is: a number and its text give different sequences.
  return seedrandom(seed as string);
}

function randomlyAssign(id: unknown, categories?: unknown): unknown {
  const action = "assign a category";
  if (id === undefined || id === null) refuse(action, "id", "given", id);
  if (Array.isArray(categories)) return pick(categories, seedRng(id));
  const share = categories ?? 0.5;
  if (typeof share !== "number" || !(share >= 0 && share <= 1)) {
    refuse(action, "categories", "an array or a number from 0 to 1", share, "number");
  }
  return seedRng(id)() < share;
}

/**
 * Random text, numbers and choices, repeatable from a seed. Modern: `@haversack/util/random`.
 *
 * @example
 * ```ts
 * import { RandomUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const code = () => RandomUtil.random_hex(12, RandomUtil.seed_rng("launch"));
 * assert.match(code(), /^[\da-f]{12}$/);
 * assert.equal(code(), code());
 * ```
 */
export const RandomUtil: RandomUtil = {
  rng: Math.random,
  set_rng: setRng,
  set_rn: setRng,
  seed_rng: seedRng,
  random_bytes: bytes as RandomUtil["random_bytes"],
  random_hex: textMaker((rng) => fractionDigits(rng(), 16)),
  random_numeric: textMaker((rng) => fractionDigits(rng(), 10)),
  random_alphanumeric: textMaker((rng) => fractionDigits(rng(), 36)),
  random_Alphanumeric: textMaker((rng) => pick(ALPHANUMERIC, rng)),
  random_alpha: textMaker((rng) => pick(LOWER, rng)),
  random_ALPHA: textMaker((rng) => pick(UPPER, rng)),
  random_Alpha: textMaker((rng) => {
    const letter = pick(LOWER, rng);
    return rng() < 0.5 ? letter.toUpperCase() : letter;
  }),
  random_string: randomString,
  random_element(collection: unknown, rng?: Rng | null) {
    if (typeof collection !== "object" || collection === null) return undefined;
    const items = Array.isArray(collection) ? collection : Object.entries(collection);
    return items.length === 0 ? undefined : pick(items, rngIn([rng]));
  },
  random_value(...args: unknown[]) {
    const [one = 1, other = 0] = args.filter(isNumeric).map(Number);
    return Math.min(one, other) + rngIn(args)() * Math.abs(one - other);
  },
  randomly_assign: randomlyAssign as RandomUtil["randomly_assign"],
  shuffle: (list, rng) =>
    Array.isArray(list) ? Object.assign(list, shuffle(list, { random: rngIn([rng]) })) : list,
};
