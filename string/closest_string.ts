/**
 * Finds the candidate that is the fewest edits away from a text, to answer "did you mean".
 *
 * @module
 */

import { checkLimit, checkObject, checkString, refuse } from "../internal/check.ts";
import { distance, toCharacters } from "./_distance.ts";

/** Options of {@linkcode closestString}. */
export interface ClosestStringOptions {
  /**
   * The most edits that a candidate may be away.
   *
   * @default {Infinity}
   */
  maxDistance?: number | undefined;
}

/**
 * Finds the candidate that is the fewest edits away from a text, to answer "did you mean". Edits
 * are counted as by `editDistance`, so letter case matters. The first of equally close ones wins.
 *
 * @example
 * ```ts
 * import { closestString } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * const commands = ["build", "install", "test"];
 * assert.equal(closestString("isntall", commands), "install");
 * assert.equal(closestString("deploy", commands, { maxDistance: 2 }), undefined);
 * ```
 *
 * @param text What was typed.
 * @param candidates What may have been meant.
 * @param options How far away a candidate may be.
 * @returns The closest candidate, or `undefined` if there is none within `maxDistance`.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `maxDistance` is negative or has a fraction.
 */
export function closestString<T extends string>(
  text: string,
  candidates: Iterable<T> & object,
  options: ClosestStringOptions = {},
): T | undefined {
  const action = "find the closest string";
  checkString(action, "text", text);
  if (typeof candidates !== "object" || !candidates?.[Symbol.iterator]) {
    refuse(action, "candidates", "an array or another iterable object", candidates);
  }
  checkObject(action, "options", options);
  let { maxDistance = Infinity } = options;
  checkLimit(action, "maxDistance", maxDistance, 0);

  const characters = toCharacters(text);
  let closest: T | undefined;
  let index = 0;
  for (const candidate of candidates) {
    if (typeof candidate !== "string") {
      refuse(action, `candidates[${index}]`, "a string", candidate);
    }
    index++;
    const edits = distance(characters, toCharacters(candidate), maxDistance);
    if (edits === Infinity) continue;
    closest = candidate;
    maxDistance = edits - 1;
  }
  return closest;
}
