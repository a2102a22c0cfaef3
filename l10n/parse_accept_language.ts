/**
 * Lists the languages of an Accept-Language header by quality, and those of equal quality as they
 * were written.
 *
 * @module
 */

import { checkLimit, checkObject, checkString } from "../internal/check.ts";
import { MAX_HEADER_LENGTH } from "../internal/header.ts";
import { readPreferences } from "./_preferences.ts";
import { spellTag } from "./_tag.ts";

/** Options for {@linkcode parseAcceptLanguage}. */
export interface ParseAcceptLanguageOptions {
  /**
   * The most characters that the header may have.
   *
   * @default {16_384}
   */
  maxHeaderLength?: number | undefined;
}

/**
 * Lists the languages of an Accept-Language header by quality, and those of equal quality as they
 * were written. It leaves out repeats, entries with `q=0`, the wildcard `*`, and entries that are
 * not well formed.
 *
 * @example
 * ```ts
 * import { parseAcceptLanguage } from "@haversack/util/l10n";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseAcceptLanguage("en;q=0.5, zh-hant-tw, fr;q=0"), ["zh-Hant-TW", "en"]);
 * ```
 *
 * @param header The header's value. A missing one gives no languages.
 * @param options The limit on its length.
 * @returns Language tags in their customary case, best first.
 * @throws {LimitError} If the header is longer than `maxHeaderLength`.
 */
export function parseAcceptLanguage(
  header: string | null | undefined,
  options: ParseAcceptLanguageOptions = {},
): string[] {
  const action = "parse Accept-Language";
  header ??= "";
  checkString(action, "header", header);
  checkObject(action, "options", options);
  const { maxHeaderLength = MAX_HEADER_LENGTH } = options;
  checkLimit(action, "maxHeaderLength", maxHeaderLength, 1);
  return readPreferences(action, header, maxHeaderLength).wanted.map(spellTag);
}
