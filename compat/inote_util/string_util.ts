import { tryParseJson } from "../../json/try_parse_json.ts";
import { escapeHtml } from "../../string/escape_html.ts";
import { escapeJson } from "../../string/escape_json.ts";
import { escapeSqlLike } from "../../string/escape_sql_like.ts";
import { isBlank } from "../../string/is_blank.ts";
import { parseBoolean } from "../../string/parse_boolean.ts";
import { quoteShell } from "../../string/quote_shell.ts";
import { lpad, lpadArray, lpadString, rpad, rpadArray, rpadString } from "./_pad.ts";
import { textOf } from "./_text_of.ts";
import { truncateNearby } from "./_truncate.ts";
import type { ArrayUtil } from "./array_util.ts";
import { ObjectUtil } from "./object_util.ts";
import { RandomUtil } from "./random_util.ts";

/** A function that gives text for any value, and `null` for a nullish one. */
export interface TextTransform<Rest extends unknown[] = []> {
  /** Transforms the value's text. */
  (value: NonNullable<unknown>, ...rest: Rest): string;
  /** Gives `null` for a nullish value. */
  (value: unknown, ...rest: Rest): string | null;
}

/** The members of {@linkcode StringUtil}. */
export interface StringUtil
  extends Pick<ArrayUtil, "lpad" | "rpad" | "lpad_array" | "rpad_array" | "shuffle"> {
  /** Drops white space from both ends. Modern: `text?.trim()`. */
  trim: TextTransform;
  /** Whether a value is nullish, or a string of nothing but white space. Modern: `isBlank`. */
  is_blank(value: unknown): boolean;
  /** The reverse of `is_blank`. Modern: `!isBlank(text)`. */
  isnt_blank(value: unknown): boolean;
  /** Deletes the blank fields of the object itself. Modern: `omitBy`, which copies. */
  blank_to_null<T extends object>(value: T): Partial<T>;
  /** Gives `null` for a blank value, and any other as it is. Modern: `blankToNull`. */
  blank_to_null<T>(value: T): NonNullable<T> | null;
  /**
   * Cuts text to `width` (100), `marker` (`…`) included: before a space or punctuation if one is
   * at most 9 places back from `width`. Modern: `truncate`, which goes back any distance.
   */
  truncate: TextTransform<[width?: number | null, marker?: string | null]>;
  /** Escapes text to go between the quotes of a JSON string. Modern: `escapeJson`. */
  escape_for_json: TextTransform;
  /** Puts a backslash before pattern syntax. Modern: `escapeRegExp`, also valid with `u` and `v`. */
  escape_for_regexp: TextTransform;
  /**
   * Quotes one shell word. `<`, `>`, `>>`, `|`, `||`, `&`, `&&`, `2>&1`, `.`, `..`, `*` and a final
   * slash and star keep their meaning, so pass `true` as `escape_specials` for text from users.
   * Modern: `quoteShell`.
   */
  escape_for_bash: TextTransform<[escape_specials?: boolean | null]>;
  /** Alias of `escape_for_bash`. Modern: `quoteShell`. */
  escape_for_shell: StringUtil["escape_for_bash"];
  /** Escapes `&`, `<`, `>` and both quotes. Modern: `escapeHtml`. */
  sanitize_for_html: TextTransform;
  /**
   * Puts a backslash before `%`, `_` and `\`. The result still has to be bound as a parameter.
   * Modern: `escapeSqlLike`.
   */
  sanitize_for_sql_like: TextTransform;
  /** Parses JSON, and gives `null` for anything else. Modern: `tryParseJson`. */
  json_or_null(text: unknown): unknown;
  /** Whether a value reads `t`, `true`, `y`, `yes`, `on` or `1`. Modern: `parseBoolean`. */
  truthy_string(value: unknown): boolean;
  /** Whether a value reads `f`, `false`, `n`, `no`, `off` or `0`. Modern: `parseBoolean`. */
  falsey_string(value: unknown): boolean;
  /** `lpad` for the text of any value, a nullish one being empty. Modern: `padStart`. */
  lpad_string(value?: unknown, width?: number | null, pad?: string | number | null): string;
  /** `rpad` for the text of any value, a nullish one being empty. Modern: `padEnd`. */
  rpad_string(value?: unknown, width?: number | null, pad?: string | number | null): string;
}

const SHELL_SPECIALS = ["<", ">", ">>", "|", "||", "&", "&&", "2>&1", ".", "..", "*", "/*"];

function onText<Rest extends unknown[] = []>(
  transform: (text: string, ...rest: Rest) => string,
): TextTransform<Rest> {
  return ((value: unknown, ...rest: Rest) =>
    value === undefined || value === null
      ? null
      : transform(String(value), ...rest)) as TextTransform<Rest>;
}

function isBlankValue(value: unknown): boolean {
  return typeof value === "string" ? isBlank(value) : value === undefined || value === null;
}

function blankToNull(value: unknown): unknown {
  if (!ObjectUtil.is_true_object(value)) return isBlankValue(value) ? null : value;
  for (const key of Object.keys(value)) if (isBlankValue(value[key])) delete value[key];
  return value;
}

function toBoolean(value: unknown): boolean | undefined {
  const text = textOf(value);
  return text === text.trim() ? parseBoolean(text) : undefined;
}

const escapeForShell = onText((word, escapeSpecials?: boolean | null) => {
  if (!escapeSpecials) {
    if (SHELL_SPECIALS.includes(word)) return word;
    // Only the star stays live: the folder's name may hold anything.
    if (word.endsWith("/*")) return `${quoteShell(word.slice(0, -2))}/*`;
  }
  const quoted = quoteShell(word);
  return quoted === word ? `'${word}'` : quoted;
});

/**
 * Trimming, cutting, padding and escaping of text. Modern: `@haversack/util/string`.
 *
 * @example
 * ```ts
 * import { StringUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(StringUtil.truncate("Gone fishing until Monday", 15), "Gone fishing…");
 * assert.equal(StringUtil.lpad(42, 5, "0"), "00042");
 * assert.equal(StringUtil.trim(null), null);
 * ```
 */
export const StringUtil: StringUtil = {
  trim: onText((text) => text.trim()),
  is_blank: isBlankValue,
  isnt_blank: (value) => !isBlankValue(value),
  blank_to_null: blankToNull as StringUtil["blank_to_null"],
  truncate: onText((text, width?: number | null, marker?: string | null) =>
    truncateNearby(text, Math.max(0, Math.floor(width ?? 100)), marker ?? "…")
  ),
  escape_for_json: onText(escapeJson),
  // `escapeRegExp` writes a hyphen, and other punctuation, as a hexadecimal escape.
  escape_for_regexp: onText((text) => text.replace(/[$()*+\-./?[\\\]^{|}]/g, "\\$&")),
  escape_for_bash: escapeForShell,
  escape_for_shell: escapeForShell,
  sanitize_for_html: onText(escapeHtml),
  sanitize_for_sql_like: onText((text) => escapeSqlLike(text)),
  json_or_null: (text) => tryParseJson(textOf(text)) ?? null,
  truthy_string: (value) => toBoolean(value) === true,
  falsey_string: (value) => toBoolean(value) === false,
  lpad,
  rpad,
  lpad_array: lpadArray,
  rpad_array: rpadArray,
  lpad_string: lpadString,
  rpad_string: rpadString,
  shuffle: RandomUtil.shuffle,
};
