/**
 * Quotes arguments so that a POSIX shell reads each back as one word, expanding nothing.
 *
 * @module
 */

import { checkString, refuse } from "../internal/check.ts";

const SPECIAL = /[^\w@+:,./-]/;

// Unquoted, these would be syntax where a command's name belongs.
const RESERVED =
  /^(?:case|coproc|do|done|elif|else|esac|fi|for|function|if|in|select|then|time|until|while)$/;

/**
 * Quotes arguments so that a POSIX shell reads each back as one word, expanding nothing. Plain
 * words stay unquoted. It is not for `cmd.exe` or PowerShell. A program still takes an argument
 * that starts with `-` for an option, so put `--` before those that come from users.
 *
 * @example
 * ```ts
 * import { quoteShell } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(quoteShell("$HOME"), "'$HOME'");
 * assert.equal(quoteShell(["ls", "--", "my files", ""]), "ls -- 'my files' ''");
 * ```
 *
 * @param args One argument, or several. None may hold NUL, which no program can be given.
 * @returns The quoted arguments, separated by spaces.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If an argument holds a NUL character.
 */
export function quoteShell(args: string | readonly string[]): string {
  if (typeof args === "string") return quoteWord(args, "args");
  if (!Array.isArray(args)) refuse("quote for a shell", "args", "a string or an array", args);
  return Array.from(args, (word, index) => quoteWord(word, `args[${index}]`)).join(" ");
}

function quoteWord(word: string, name: string): string {
  checkString("quote for a shell", name, word);
  if (word.includes("\0")) refuse("quote for a shell", name, "free of NUL", word, "string");
  const isPlain = word !== "" && !SPECIAL.test(word) && !RESERVED.test(word);
  return isPlain ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
