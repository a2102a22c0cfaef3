/**
 * Removes the indentation that all lines share, so that text can be indented with the code around
 * it.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";

/**
 * Removes the indentation that all lines share, so that text can be indented with the code around
 * it. A blank first line and a blank last line go, and other blank lines become empty.
 *
 * As a template tag, it inserts the values afterwards and as they are, so their lines do not count.
 * Nor does text right after the opening backtick. The margin is that of the source
 * lines: an escaped `\n` or `\t` is text, and a backslash at the end of a line joins it to the next.
 * Only in a template of one source line does an escaped `\n` start a line.
 *
 * Unlike es-toolkit's, it keeps CRLF, never takes a tab for a space, accepts a template with text on
 * its first or last line, and does not wrap other tags.
 *
 * @example
 * ```ts
 * import { dedent } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * const table = "users";
 * const query = dedent`
 *   SELECT *
 *     FROM ${table}
 * `;
 * assert.equal(query, "SELECT *\n  FROM users");
 * assert.equal(dedent("  a\n    b"), "a\n  b");
 * ```
 *
 * @param text The text, or the fixed parts of a template.
 * @param values The values of a template.
 * @returns The text without its margin.
 * @throws {TypeError} If `text` is neither a string nor a template with valid escapes.
 */
export function dedent(text: string | TemplateStringsArray, ...values: unknown[]): string {
  if (typeof text === "string") return strip([BLANK_START.test(text) ? text : `\n${text}`])[0]!;
  // A part with a malformed escape, such as `\u`, is `undefined`.
  if (!Array.isArray(text) || text.length === 0 || text.some((part) => typeof part !== "string")) {
    refuse("dedent", "text", "a string, or a template with valid escapes", text);
  }
  // The raw parts tell a line break in the source from an escaped one.
  const [first = "", ...rest] = text.raw ?? [];
  const hasLines = text.raw?.some((part) => part.includes("\n"));
  const parts = hasLines ? strip([first.replace(/^\\\n/, "\n"), ...rest]).map(cook) : strip(text);
  return parts.reduce((result, part, index) => result + String(values[index - 1]) + part);
}

const ESCAPE = /\\(?:x(\w\w)|u(\w{4})|u\{(\w+)\}|[\n\u2028\u2029]|$|([^]))/g;
// deno-fmt-ignore
const CONTROLS: Readonly<Record<string, string>> = {
  0: "\0", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v",
};

/** Replaces the escapes in a raw part of a template, which are known to be valid. */
function cook(raw: string): string {
  return raw.replace(ESCAPE, (_, byte, unit, point, character = "") => {
    const hex = byte ?? unit ?? point;
    return hex ? String.fromCodePoint(parseInt(hex, 16)) : CONTROLS[character] ?? character;
  });
}

const BLANK_START = /^[ \t]*\r?\n/;

/** Strips the margin from the text around a template's values. A line starts after each `\n`. */
function strip(parts: readonly string[]): string[] {
  const margin = marginOf(parts);
  return parts.map((part, index) => {
    const isLast = index === parts.length - 1;
    let at = part.indexOf("\n") + 1;
    if (at === 0) return part;
    let result = index === 0 && BLANK_START.test(part) ? "" : part.slice(0, at);
    while (at > 0) {
      const textAt = skipIndent(part, at);
      if (isLast && textAt === part.length) {
        return result.slice(0, part[at - 2] === "\r" ? -2 : -1);
      }
      const next = part.indexOf("\n", textAt) + 1;
      result += part.slice(endsLine(part, textAt) ? textAt : at + margin, next || part.length);
      at = next;
    }
    return result;
  });
}

/** How many spaces and tabs are the same at the start of every line that is not blank. */
function marginOf(parts: readonly string[]): number {
  let margin: string | undefined;
  parts.forEach((part, index) => {
    for (let at = part.indexOf("\n") + 1; at > 0; at = part.indexOf("\n", at) + 1) {
      const textAt = skipIndent(part, at);
      if (endsLine(part, textAt) || (textAt === part.length && index === parts.length - 1)) {
        continue;
      }
      margin ??= part.slice(at, textAt);
      let shared = 0;
      while (shared < margin.length && margin[shared] === part[at + shared]) shared++;
      margin = margin.slice(0, shared);
    }
  });
  return margin?.length ?? 0;
}

function skipIndent(text: string, at: number): number {
  while (at < text.length && (text[at] === " " || text[at] === "\t")) at++;
  return at;
}

function endsLine(text: string, at: number): boolean {
  return text[at] === "\n" || (text[at] === "\r" && text[at + 1] === "\n");
}
