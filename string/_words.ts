const APOSTROPHE = /(?<=[\p{L}\p{M}])['’](?=\p{L})/gu;

// A combining mark belongs to what it follows, so one after an emoji goes with the emoji.
const SEPARATOR = /[^\p{L}\p{N}\p{M}]\p{M}*|^\p{M}+/u;

// Before a capital that follows a small or caseless letter (`base64|URL`), or that a small letter
// follows (`HTTP|Server`). The capital is tested first, which keeps the look-behind linear.
const HUMP = /(?=[\p{Lu}\p{Lt}])(?:(?<=[\p{Ll}\p{Lo}][\p{Lm}\p{M}\p{N}]*)|(?=.\p{M}*\p{Ll}))/u;

// The end of a plural acronym (`IDs`), unless it reads as a word of its own (`URL|Is|Valid`).
const PLURAL = /(?<=[A-Z]{2})s(?![\p{Ll}\p{M}])(?!(?<=[AI]s)\p{Lu})/gu;

// The version of an acronym (`IPv6`), which would otherwise take its last capital (`I|Pv6`).
const VERSION = /(?<=[A-Z]{2})v(?=\d)/g;

/** Splits a name or a phrase into its words, in lower case. */
export function lowerCaseWords(text: string): string[] {
  return text
    .replace(APOSTROPHE, "")
    .replace(PLURAL, "S")
    .replace(VERSION, "V")
    .split(SEPARATOR)
    .flatMap((run) => run === "" ? [] : run.split(HUMP))
    .map((word) => word.toLowerCase());
}
