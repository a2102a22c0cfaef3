/**
 * Writes and reads zip archives of any size, as files, bytes or streams, without an outside program.
 *
 * ```ts
 * import { createZip, extractZip } from "@haversack/util/zip";
 * import assert from "node:assert/strict";
 * import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = await mkdtemp(join(tmpdir(), "zip-"));
 * await writeFile(join(dir, "notes.txt"), "hello");
 *
 * await createZip(join(dir, "backup.zip"), ".", { cwd: dir });
 * await extractZip(join(dir, "backup.zip"), join(dir, "restored"));
 *
 * assert.equal(await readFile(join(dir, "restored", "notes.txt"), "utf8"), "hello");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @module
 */

export * from "./create_zip.ts";
export * from "./extract_zip.ts";
export * from "./list_zip.ts";
export * from "./open_zip.ts";
export type * from "./types.ts";
export * from "./zip_bytes.ts";
export * from "./zip_stream.ts";
