/**
 * Takes the accents off Latin letters, and spells out those such as `ß` and `ø`.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

// A Latin letter beyond ASCII with its marks, or the marks of an ASCII letter. The range comes
// first, since it is the quickest to rule out.
const ACCENTED = /[^\0-\xbf](?<=\p{sc=Latin}|[A-Za-z]\p{M})\p{M}*/gu;

/** The letters that Unicode does not take apart into a plain letter and marks. */
// deno-fmt-ignore
const SPELLINGS: Readonly<Record<string, string>> = {
  Æ: "Ae", æ: "ae", Ð: "D", ð: "d", Đ: "D", đ: "d", Ħ: "H", ħ: "h", ı: "i", Ĳ: "IJ", ĳ: "ij",
  ĸ: "k", Ŀ: "L", ŀ: "l", Ł: "L", ł: "l", ŉ: "'n", Ŋ: "N", ŋ: "n", Ø: "O", ø: "o", Œ: "Oe",
  œ: "oe", ſ: "s", ẞ: "SS", ß: "ss", Þ: "Th", þ: "th", Ŧ: "T", ŧ: "t",
};

/** By code point, which bounds it by the number of Latin letters and marks. */
const known = /* @__PURE__ */ new Map<number, string>();

/**
 * Takes the accents off Latin letters, and spells out those such as `ß` and `ø`. Other scripts stay
 * as they are, since their marks make other letters. es-toolkit's also strips the marks that are
 * written apart from a Greek or Cyrillic letter, or that make an emoji a keycap.
 *
 * @example
 * ```ts
 * import { deburr } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(deburr("Crème brûlée, Straße, Łódź"), "Creme brulee, Strasse, Lodz");
 * assert.equal(deburr("Йошкар-Ола"), "Йошкар-Ола");
 * ```
 *
 * @param text The text.
 * @returns The text with plain Latin letters.
 * @throws {TypeError} If `text` is not a string.
 */
export function deburr(text: string): string {
  checkString("deburr", "text", text);
  let result = "";
  let copied = 0;
  ACCENTED.lastIndex = 0;
  for (let match; (match = ACCENTED.exec(text)); copied = ACCENTED.lastIndex) {
    result += text.slice(copied, match.index) + spell(text.codePointAt(match.index)!);
  }
  return result + text.slice(copied);
}

function spell(code: number): string {
  let spelling = known.get(code);
  if (spelling === undefined) {
    const letter = String.fromCodePoint(code).normalize("NFD").replace(/\p{M}/gu, "");
    known.set(code, spelling = SPELLINGS[letter] ?? letter);
  }
  return spelling;
}
