// Parses a file of settings. Any value in it may be a secret, so no error quotes one.

import { LimitError } from "../../errors/limit_error.ts";
import { ParseError } from "../../errors/parse_error.ts";
import { readKey } from "../../internal/read_path.ts";
import { parseJsonc } from "../../json/parse_jsonc.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { mapValues } from "../../object/map_values.ts";
import { isPermissionError } from "../_is_permission_error.ts";
import { ACTION } from "../_merge/layers.ts";
import type { Plan } from "../_plan.ts";
import type { ConfigFormat } from "../types.ts";
import { isBlank } from "./blanks.ts";

/** The object that a file holds, in the format that its name ends in. */
export function parseSettings(text: string, file: string, plan: Plan): object {
  const name = file.toLowerCase();
  const [extension] = [...plan.formats.keys()]
    .filter((extension) => name.endsWith(extension))
    .sort((a, b) => b.length - a.length);
  const settings = extension === undefined
    ? parseJson(text, file)
    : parseWith(plan.formats.get(extension)!, text, file, !plan.secrets.isEmpty);
  if (isPlainObject(settings)) return settings;
  const found = Array.isArray(settings)
    ? "an array"
    : settings instanceof Promise
    ? "a promise"
    : settings === null || settings === undefined
    ? String(settings)
    : "a single value";
  const message = `Cannot ${ACTION}: the file must hold an object, got ${found}`;
  throw new ParseError(message, { file, line: 1, column: 1 });
}

/** What a file holds, with an empty object for each blank key that lies over an object of `lower`. */
export function skipBlankSections(settings: object, lower: object): object {
  return mapValues(settings as Record<string, unknown>, (value, key) => {
    const below = readKey(lower, key);
    if (!isPlainObject(below)) return value;
    if (isPlainObject(value)) return skipBlankSections(value, below);
    return isBlank(settings, key) ? {} : value;
  });
}

/** The same error for `file`, with what `edit` makes of its message. */
export function restate(
  { message, line, column }: ParseError,
  file: string,
  edit: (reason: string) => string = (reason) => reason,
): ParseError {
  const reason = message.replace(/ \(line \d+, column \d+\)$/, "").split(` (${file}:`)[0]!;
  return new ParseError(edit(reason), { file, line, column });
}

function parseJson(text: string, file: string): unknown {
  try {
    return parseJsonc(text, { file });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const format = /\.ya?ml$/i.test(file) ? "yaml" : /\.toml$/i.test(file) ? "toml" : undefined;
    if (!format) throw restate(error, file, withoutQuotation);
    const message = `Cannot ${ACTION}: to read ${format.toUpperCase()}, put ${format}Format ` +
      `of "@haversack/util/config/${format}" in the "formats" option`;
    throw new ParseError(message, { file, line: 1, column: 1 });
  }
}

function withoutQuotation(reason: string): string {
  return reason
    .replace(/, got "(?![,:[\]{}]"$).*"$/s, "")
    .replace(/"(?:[^"\\]|\\.)*"(?= is not a valid number| must be in lower case)/, "this value");
}

function parseWith(format: ConfigFormat, text: string, file: string, hasSecrets: boolean): unknown {
  try {
    return format.parse(text);
  } catch (error) {
    if (isPermissionError(error)) throw error;
    if (error instanceof ParseError) throw restate(error, file);
    if (error instanceof LimitError) {
      throw new LimitError(`${error.message} (${file})`, { limit: error.limit });
    }
    // Bun gives each error the line of the code that made it, which is not enumerable.
    const own = { ...error as object };
    const [line, column] = ["line", "column"].map((key) =>
      Number(readKey(own, key) ?? readKey(own, `${key}Number`)) || 1
    ) as [number, number];
    // Nothing is known of what another parser quotes.
    const reason = hasSecrets
      ? "its format refuses the file, with a message that could show a secret"
      : String(readKey(error, "message") ?? error);
    const cause = hasSecrets ? {} : { cause: error };
    throw new ParseError(`Cannot ${ACTION}: ${reason}`, { file, line, column, ...cause });
  }
}
