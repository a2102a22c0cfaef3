/**
 * Random strings, bytes, numbers and choices, without bias. They come from the runtime's secure
 * generator, or from a seeded one whose results never change between releases.
 *
 * ```ts
 * import { randomInt, randomString, seededRandom } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.notEqual(randomString(), randomString());
 *
 * const roll = () => randomInt(1, 6, { random: seededRandom("replay") });
 * assert.equal(roll(), roll());
 * ```
 *
 * @module
 */

export * from "./alphabets.ts";
export * from "./assign_bucket.ts";
export * from "./random_bytes.ts";
export * from "./random_float.ts";
export * from "./random_int.ts";
export * from "./random_string.ts";
export * from "./sample.ts";
export * from "./sample_size.ts";
export * from "./seeded_random.ts";
export * from "./shuffle.ts";
export * from "./types.ts";
export * from "./weighted_sample.ts";
