/**
 * Media types: from an extension, from content, or from both, and as the text of a header.
 *
 * ```ts
 * import { extensionForMime, sniffMime } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * const type = await sniffMime(new TextEncoder().encode("<svg></svg>"));
 * assert.equal(extensionForMime(type!), "svg");
 * ```
 *
 * @module
 */

export * from "./content_type.ts";
export * from "./detect_mime.ts";
export * from "./extension_for_mime.ts";
export * from "./format_media_type.ts";
export * from "./is_mime.ts";
export * from "./mime_for_extension.ts";
export * from "./mime_table.ts";
export * from "./parse_media_type.ts";
export * from "./sniff_mime.ts";
