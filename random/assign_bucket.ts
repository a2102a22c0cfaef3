/**
 * Assigns an id to a bucket, for experiments and gradual roll-outs.
 *
 * @module
 */

import { checkArray, checkObject, checkString, refuse } from "../internal/check.ts";
import { murmur3 } from "./_murmur3.ts";
import { toText } from "./_to_text.ts";

/** Options for {@linkcode assignBucket}. */
export interface AssignBucketOptions {
  /**
   * Names the experiment. Assignments under different salts are independent.
   *
   * @default {""}
   */
  salt?: string | undefined;
  /** The share of each bucket, on any scale; 0 leaves a bucket empty. Default: equal shares. */
  weights?: readonly number[] | undefined;
}

const ACTION = "assign a bucket";

/**
 * Assigns an id to a bucket, for experiments and gradual roll-outs. Ids spread as if at random, yet
 * an id gets the same bucket on every runtime and in every release. Raising the weight of the first
 * bucket alone moves no id out of it. The result is predictable, so it guards no secret.
 *
 * The id's place is `hash(id, hash(salt, 0)) / 2 ** 32`, where `hash(text, seed)` is the unsigned
 * MurmurHash3 (x86, 32 bits) of UTF-8 text. The buckets share the range from 0 to 1 in their order.
 *
 * @example
 * ```ts
 * import { assignBucket } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * const options = { salt: "checkout", weights: [10, 90] };
 * const page: "new" | "old" = assignBucket("user-17", ["new", "old"], options);
 * assert.equal(page, "old");
 * ```
 *
 * @param id Who or what to assign. A number stands for its text, so `42` and `"42"` are one id.
 * @param buckets One or more buckets.
 * @param options The salt and the weights.
 * @returns One of the buckets.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If there is no bucket, or the weights do not fit the buckets.
 */
export function assignBucket<const T>(
  id: string | number | bigint,
  buckets: readonly T[],
  options: AssignBucketOptions = {},
): T {
  const text = toText(ACTION, "id", id);
  checkArray(ACTION, "buckets", buckets);
  if (buckets.length === 0) refuse(ACTION, "buckets.length", "at least 1", 0, "number");
  checkObject(ACTION, "options", options);
  const { salt = "", weights } = options;
  checkString(ACTION, "salt", salt);

  const place = murmur3(text, murmur3(salt, 0)) / 2 ** 32;
  if (weights === undefined) return buckets[Math.floor(place * buckets.length)]!;
  const total = sumWeights(weights, buckets.length);
  let reached = 0;
  return buckets[weights.findIndex((weight) => place < (reached += weight) / total)]!;
}

function sumWeights(weights: readonly number[], count: number): number {
  checkArray(ACTION, "weights", weights);
  if (weights.length !== count) {
    refuse(ACTION, "weights.length", `the number of buckets (${count})`, weights.length, "number");
  }
  let total = 0;
  for (const [index, weight] of weights.entries()) {
    if (!Number.isFinite(weight) || weight < 0) {
      refuse(ACTION, `weights[${index}]`, "a finite number of at least 0", weight, "number");
    }
    total += weight;
  }
  if (total === 0 || total === Infinity) {
    refuse(ACTION, "weights", "numbers with a positive, finite sum", total, "number");
  }
  return total;
}
