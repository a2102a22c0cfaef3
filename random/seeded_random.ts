/**
 * Makes a repeatable sequence of random numbers.
 *
 * @module
 */

import { murmur3, rotateLeft } from "./_murmur3.ts";
import { toText } from "./_to_text.ts";

/**
 * Creates a stand-in for `Math.random` whose sequence depends on the seed alone: it is the same on
 * every runtime and in every release. It is predictable, so never use it for secrets.
 *
 * The generator is xoshiro128** 1.1. Its four words of state are the MurmurHash3 (x86, 32 bits)
 * hashes of the seed's UTF-8 text, under the hash seeds 1 to 4. Each number has 53 bits: the top 27
 * of one output, then the top 26 of the next.
 *
 * @example
 * ```ts
 * import { seededRandom, shuffle } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * const deal = () => shuffle(["A", "K", "Q", "J"], { random: seededRandom("game 7") });
 * assert.deepEqual(deal(), deal());
 * ```
 *
 * @param seed Any text or number. A number stands for its text, so `42` and `"42"` are one seed.
 * @returns A function that gives numbers from 0 up to but not including 1.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function seededRandom(seed: string | number | bigint): () => number {
  const text = toText("seed a generator", "seed", seed);
  const state = Int32Array.of(1, 2, 3, 4).map((hashSeed) => murmur3(text, hashSeed));
  return () => ((next(state) >>> 5) * 2 ** 26 + (next(state) >>> 6)) / 2 ** 53;
}

function next(state: Int32Array): number {
  const a = state[0]!;
  const b = state[1]!;
  const c = state[2]! ^ a;
  const d = state[3]! ^ b;
  state[0] = a ^ d;
  state[1] = b ^ c;
  state[2] = c ^ (b << 9);
  state[3] = rotateLeft(d, 11);
  return Math.imul(rotateLeft(Math.imul(b, 5), 7), 9);
}
