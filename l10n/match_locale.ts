/**
 * Chooses the available locale that suits a user best.
 *
 * @module
 */

import { checkArray, checkLimit, checkObject, checkString, refuse } from "../internal/check.ts";
import { MAX_HEADER_LENGTH, readHeader } from "../internal/header.ts";
import { type Preferences, readPreferences } from "./_preferences.ts";
import { foldTag, intlTag, isTag, lineageOf } from "./_tag.ts";

const ACTION = "match a locale";

/** Options for {@linkcode matchLocale}. */
export interface MatchLocaleOptions {
  /**
   * The most characters that the Accept-Language header may have.
   *
   * @default {16_384}
   */
  maxHeaderLength?: number | undefined;
}

/**
 * Chooses the available locale that suits a user best.
 *
 * The first wanted language that can be served wins, even if a later one matches exactly. It is
 * served by its own tag, or else a parent (`pt` for `pt-BR`), or else a relative (`pt-BR` for `pt`
 * or `pt-PT`). Scripts count: `zh-TW` takes `zh-Hant` before `zh`, and never takes `zh-CN`. A tag
 * that the header gives `q=0` is not chosen, unless it is the fallback. Case is ignored, and `_`
 * stands for `-`.
 *
 * @example
 * ```ts
 * import { matchLocale } from "@haversack/util/l10n";
 * import assert from "node:assert/strict";
 *
 * assert.equal(matchLocale("pt-BR,it;q=0.2", ["it", "pt"], "en"), "pt");
 * assert.equal(matchLocale(["zh-TW"], ["zh-Hans", "zh-Hant"], "en"), "zh-Hant");
 *
 * const request = new Request("https://example.com", { headers: { "Accept-Language": "fi" } });
 * assert.equal(matchLocale(request, ["it", "pt"], "en"), "en");
 * ```
 *
 * @param wanted An Accept-Language header, a fetch or Node request, or tags with the best first,
 * such as `navigator.languages`. Tags that are not well formed are skipped.
 * @param available The locales on offer.
 * @param fallback What to return when none suits.
 * @param options The limit on the header's length.
 * @returns An item of `available`, spelled as it is there, or `fallback`.
 * @throws {LimitError} If the header is longer than `maxHeaderLength`.
 */
export function matchLocale<const T extends string, const F>(
  wanted: string | readonly string[] | { readonly headers: object } | null | undefined,
  available: readonly T[],
  fallback: F,
  options: MatchLocaleOptions = {},
): T | F {
  checkArray(ACTION, "available", available);
  checkObject(ACTION, "options", options);
  const { maxHeaderLength = MAX_HEADER_LENGTH } = options;
  checkLimit(ACTION, "maxHeaderLength", maxHeaderLength, 1);
  const preferences = toPreferences(wanted ?? "", maxHeaderLength);

  const folded = available.map((locale, index) => {
    checkString(ACTION, `available[${index}]`, locale);
    return foldTag(locale);
  });
  const offered = folded.filter((locale) => !preferences.refused.includes(locale));
  for (const tag of preferences.wanted) {
    const best = offered.includes(tag) ? tag : closestTo(tag, offered, preferences.wanted);
    if (best !== undefined) return available[folded.indexOf(best)]!;
  }
  return fallback;
}

function toPreferences(wanted: string | object, limit: number): Preferences {
  if (typeof wanted === "string") return readPreferences(ACTION, wanted, limit);
  if (Array.isArray(wanted)) return { wanted: wanted.filter(isTag).map(foldTag), refused: [] };
  if (typeof wanted !== "object" || !("headers" in wanted)) {
    refuse(ACTION, "wanted", "a header, a request or an array of tags", wanted);
  }
  const header = readHeader(ACTION, wanted.headers as object, "accept-language");
  return readPreferences(ACTION, header ?? "", limit);
}

/** Finds a stand-in for a tag that is not on offer. */
function closestTo(tag: string, offered: string[], wanted: string[]): string | undefined {
  const lineage = lineageOf(tag);
  const language = lineage.at(-1)!;
  const family = offered.filter((locale) => `${locale}-`.startsWith(`${language}-`));
  if (family.length === 0) return undefined;

  const { script, region } = likelySubtags(tag);
  const readable = family.filter((locale) => likelySubtags(locale).script === script);
  return lineage.find((parent) => readable.includes(parent)) ??
    (readable.length > 1 ? wanted.find((other) => readable.includes(other)) : undefined) ??
    readable.find((locale) => likelySubtags(locale).region === region) ??
    readable[0] ??
    lineage.find((parent) => family.includes(parent));
}

/** The script and region that a tag states or implies. */
function likelySubtags(tag: string): Intl.Locale {
  return new Intl.Locale(intlTag(tag)).maximize();
}
