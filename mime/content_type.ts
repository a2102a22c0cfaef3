import { checkString } from "../internal/check.ts";
import { mimeForExtension } from "./mime_for_extension.ts";

/** XML is not among them: it names its own encoding, which a header would overrule. */
const TEXT = /^text\/|[/+]json$/;

/**
 * Gives the `Content-Type` header for a file: its media type, with `charset=utf-8` for the `text/`
 * types and JSON.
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
 * ```
 *
 * @param nameOrExtension A file name or path, or an extension with or without its dot.
 * @returns The header's value, or `undefined` for an unknown extension.
 */
export function contentType(nameOrExtension: string): string | undefined {
  checkString("look up a content type", "nameOrExtension", nameOrExtension);
  const type = mimeForExtension(nameOrExtension);
  return type && TEXT.test(type) ? `${type}; charset=utf-8` : type;
}
