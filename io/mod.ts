/**
 * Downloads, and readers of streams. `download`, `downloadToDataUri`, `readAll`, `streamLines` and
 * `streamJsonLines` also run in browsers and workers. The others change a file only on success.
 *
 * ```ts
 * import { readAll } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 *
 * const bytes = await readAll(new Blob(["abc"]).stream(), { maxBytes: 1000 });
 * assert.equal(bytes.length, 3);
 * ```
 *
 * @module
 */

export * from "./download.ts";
export type * from "./download_options.ts";
export * from "./download_to_data_uri.ts";
export * from "./download_to_dir.ts";
export * from "./download_to_file.ts";
export * from "./pipe_to_file.ts";
export * from "./read_all.ts";
export * from "./stream_json_lines.ts";
export * from "./stream_lines.ts";
export type * from "./stream_options.ts";
