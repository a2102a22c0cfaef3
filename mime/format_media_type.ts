/**
 * Write a media type for a header.
 *
 * @module
 */

import { checkObject, checkString, refuse } from "../internal/check.ts";
import { isToken } from "./_syntax.ts";

/** What {@linkcode formatMediaType} takes. The result of `parseMediaType` fits. */
export interface MediaTypeInit {
  /** The type and subtype, such as `text/html`. */
  readonly type: string;
  /** The values by their names. One that is `undefined` is left out. */
  readonly parameters?: Readonly<Record<string, string | undefined>> | undefined;
}

const ACTION = "format a media type";

/**
 * Writes a media type for a header, with quotes where a value needs them. No value can end the
 * header or add a parameter.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { formatMediaType } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * const parameters = { charset: "utf-8", title: "a; b" };
 * assert.equal(
 *   formatMediaType({ type: "text/plain", parameters }),
 *   'text/plain; charset=utf-8; title="a; b"',
 * );
 * ```
 *
 * @param mediaType The type and its parameters.
 * @returns The text, with the type and the names in lower case.
 * @throws {RangeError} If the type or a name is not well formed, or a value holds what a header
 * cannot: a control character, or one beyond Latin-1.
 */
export function formatMediaType(mediaType: MediaTypeInit): string {
  checkObject(ACTION, "mediaType", mediaType);
  const { type, parameters = {} } = mediaType;
  checkString(ACTION, "type", type);
  checkObject(ACTION, "parameters", parameters);
  // A map would pass for an object without keys.
  if (Symbol.iterator in parameters) {
    refuse(ACTION, "parameters", "an object with keys", parameters);
  }
  const halves = type.split("/", 3);
  if (halves.length !== 2 || !halves.every(isToken)) {
    refuse(ACTION, "type", 'a media type such as "text/plain"', type, "string");
  }
  let text = type.toLowerCase();
  for (const [name, value] of Object.entries(parameters)) {
    if (value === undefined) continue;
    if (!isToken(name)) refuse(ACTION, "parameters", 'named like "charset"', name, "string");
    if (typeof value !== "string" || /[^\t\x20-\x7e\x80-\xff]/.test(value)) {
      refuse(
        ACTION,
        `parameters.${name}`,
        "Latin-1 text without control characters",
        value,
        "string",
      );
    }
    const written = isToken(value) ? value : `"${value.replace(/["\\]/g, "\\$&")}"`;
    text += `; ${name.toLowerCase()}=${written}`;
  }
  return text;
}
