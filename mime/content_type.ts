/**
 * The `Content-Type` header for a file or a media type.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { extensionForMime } from "./extension_for_mime.ts";
import { formatMediaType } from "./format_media_type.ts";
import { mimeForExtension } from "./mime_for_extension.ts";
import { parseMediaType } from "./parse_media_type.ts";

/** XML is not among them: it names its own encoding, which a header would overrule. */
const TEXT = /^text\/|[/+]json$/;

/** A type that has no extension, such as `text/event-stream`, but not a path such as `text/a.b`. */
const OTHER_TYPE =
  /^(application|audio|font|image|message|model|multipart|text|video)\/((vnd|prs)\.[\w.+-]+|[a-z\d+-]+)\s*(;|$)/;

/**
 * Gives the `Content-Type` header for a file name, an extension or a media type. The `text/` types
 * and JSON get `charset=utf-8`, unless they name a charset.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { contentType } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * assert.equal(contentType("public/index.html"), "text/html; charset=utf-8");
 * assert.equal(contentType("png"), "image/png");
 * assert.equal(contentType("text/csv"), "text/csv; charset=utf-8");
 * ```
 *
 * @param nameOrExtension A file name or path, an extension with or without its dot, or a media type.
 * @returns The header's value, or `undefined` for an unknown extension or a malformed type.
 * @throws {TypeError} If `nameOrExtension` is not a string.
 */
export function contentType(nameOrExtension: string): string | undefined {
  checkString("look up a content type", "nameOrExtension", nameOrExtension);
  const text = toType(nameOrExtension);
  if (text === undefined) return undefined;
  try {
    const { type, parameters } = parseMediaType(text);
    if (TEXT.test(type)) parameters.charset ??= "utf-8";
    return formatMediaType({ type, parameters });
  } catch {
    return undefined;
  }
}

function toType(text: string): string | undefined {
  if (extensionForMime(text) !== undefined) return text;
  return mimeForExtension(text) ?? (OTHER_TYPE.test(text) ? text : undefined);
}
