import { v1, v4, v7 } from "uuid";
import { checkChoice, checkObject } from "../internal/check.ts";
import type { Uuid } from "./is_uuid.ts";

/** Options for {@linkcode generateUuid}. */
export interface GenerateUuidOptions {
  /**
   * The kind of UUID. Default: 4.
   *
   * - 4: random.
   * - 7: the time, then random bits. Those of one thread sort in the order in which they were
   *   made, even within a millisecond or when the clock is set back, which suits database keys.
   * - 1: the time and a random node, never the machine's own address.
   *
   * Versions 1 and 7 reveal when they were made and can partly be guessed: use 4 for secrets.
   */
  version?: 1 | 4 | 7 | undefined;
}

/**
 * Makes a UUID as RFC 9562 defines it, with random bits from `crypto`.
 *
 * @example
 * ```ts
 * import { generateUuid } from "@haversack/util/uuid";
 * import assert from "node:assert/strict";
 *
 * assert.equal(generateUuid().length, 36);
 * assert.ok(generateUuid({ version: 7 }) < generateUuid({ version: 7 }));
 * ```
 *
 * @param options The kind of UUID.
 * @returns A UUID in lower case, with dashes.
 */
export function generateUuid(options: GenerateUuidOptions = {}): Uuid {
  checkObject("generate a UUID", "options", options);
  const { version = 4 } = options;
  checkChoice("generate a UUID", "version", version, [1, 4, 7]);
  // Given any options, the library skips the state that keeps its ids in order.
  return (version === 4 ? v4() : version === 7 ? v7() : v1()) as Uuid;
}
