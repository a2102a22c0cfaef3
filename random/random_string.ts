/**
 * Makes a string of random characters, each equally likely.
 *
 * @module
 */

import { checkCount, checkString, refuse } from "../internal/check.ts";
import { drawBelow, type Source, sourceOf } from "./_source.ts";
import { TextPool } from "./_text_pool.ts";
import { ALPHABETS } from "./alphabets.ts";
import type { RandomOptions } from "./types.ts";

/** Options for {@linkcode randomString}. */
export interface RandomStringOptions extends RandomOptions {
  /**
   * The characters to pick from, each a Unicode code point, with none repeated.
   *
   * @default {ALPHABETS.alphanumeric}
   */
  alphabet?: string | undefined;
}

/** A checked alphabet. Only an ASCII one has a pool. */
interface Alphabet {
  text: string;
  characters: string[];
  pool: TextPool | undefined;
}

const ACTION = "make a random string";
const MAX_LENGTH = 100_000_000;
const MAX_CACHED_ALPHABETS = 32;

const alphabets = new Map<string, Alphabet>();
let latest: Alphabet | undefined;

/**
 * Makes a string of random characters, each equally likely. It is fit for secrets unless `random`
 * is given: the default of 32 letters and digits holds 190 bits. With `random`, each character in
 * turn is picked as {@linkcode sample} would pick it.
 *
 * @example
 * ```ts
 * import { ALPHABETS, randomString } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.match(randomString(), /^[0-9A-Za-z]{32}$/);
 * assert.match(randomString(8, { alphabet: ALPHABETS.hex }), /^[0-9a-f]{8}$/);
 * assert.equal([...randomString(3, { alphabet: "🍒🍋🔔" })].length, 3);
 * ```
 *
 * @param length How many characters to pick, at most 100,000,000.
 * @param options The alphabet, and the source of randomness.
 * @returns The string.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `length` is out of range, or `alphabet` is empty or repeats a character.
 */
export function randomString(length: number = 32, options?: RandomStringOptions): string {
  checkCount(ACTION, "length", length, 0);
  if (length > MAX_LENGTH) refuse(ACTION, "length", `at most ${MAX_LENGTH}`, length, "number");
  const source = sourceOf(ACTION, options);
  const text = options?.alphabet === undefined ? ALPHABETS.alphanumeric : options.alphabet;
  if (latest === undefined || latest.text !== text) latest = alphabets.get(text) ?? prepare(text);
  return latest.pool && !source
    ? latest.pool.take(length)
    : pick(length, latest.characters, source);
}

function prepare(text: string): Alphabet {
  checkString(ACTION, "alphabet", text);
  const characters = [...text];
  if (text === "" || new Set(characters).size < characters.length) {
    refuse(ACTION, "alphabet", "one or more characters with none repeated", text, "string");
  }
  if (/\p{Surrogate}/u.test(text)) refuse(ACTION, "alphabet", "well-formed text", text, "string");
  const pool = /\P{ASCII}/u.test(text) ? undefined : new TextPool(text);
  const alphabet = { text, characters, pool };
  if (alphabets.size === MAX_CACHED_ALPHABETS) alphabets.clear();
  alphabets.set(text, alphabet);
  return alphabet;
}

function pick(length: number, characters: string[], source: Source): string {
  let text = "";
  // Joined in runs, since a string grown by single characters takes some 32 bytes for each.
  for (let left = length; left > 0; left -= 4096) {
    const run = new Array<string>(Math.min(left, 4096));
    for (let index = 0; index < run.length; index++) {
      run[index] = characters[drawBelow(characters.length, source)]!;
    }
    text += run.join("");
  }
  return text;
}
