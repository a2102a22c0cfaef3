/**
 * Reading files as people save them, writing them so that nothing is lost, and finding, copying
 * and locking them.
 *
 * Calls that open files take turns, 32 at a time, so thousands can be started at once. That leaves
 * out `readLines`, `readJsonLines` and the writing of a stream, which hold a descriptor for as long
 * as you take.
 *
 * A path is a string or a `URL` object. A string that starts with `file://` is refused.
 *
 * ```ts
 * import { listDir, readJson, writeJson } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeJson(`${dir}/state.json`, { page: 3 });
 * for (const file of await listDir(dir, { pattern: /\.json$/ })) {
 *   assert.deepEqual(await readJson(file), { page: 3 });
 * }
 * await rm(dir, { recursive: true });
 * ```
 *
 * @module
 */

export * from "./copy.ts";
export * from "./copy_file.ts";
export * from "./create_unique_file.ts";
export * from "./empty_dir.ts";
export * from "./ensure_dir.ts";
export * from "./ensure_file.ts";
export * from "./ensure_symlink.ts";
export * from "./exists.ts";
export * from "./file_age.ts";
export type * from "./file_lock_options.ts";
export * from "./find_up.ts";
export * from "./get_extension.ts";
export * from "./glob.ts";
export type * from "./glob_options.ts";
export * from "./hash_file.ts";
export * from "./is_directory.ts";
export * from "./is_file.ts";
export * from "./list_dir.ts";
export type * from "./list_dir_options.ts";
export * from "./matches_glob.ts";
export * from "./modified_time.ts";
export * from "./move.ts";
export * from "./move_file.ts";
export * from "./read_json.ts";
export * from "./read_json_dir.ts";
export * from "./read_json_lines.ts";
export * from "./read_lines.ts";
export type * from "./read_lines_options.ts";
export * from "./read_text.ts";
export * from "./remove.ts";
export * from "./replace_extension.ts";
export * from "./sanitize_filename.ts";
export * from "./strip_extension.ts";
export * from "./temp_dir.ts";
export * from "./touch.ts";
export type * from "./types.ts";
export * from "./update_json.ts";
export * from "./walk.ts";
export * from "./with_file_lock.ts";
export * from "./write_file_atomic.ts";
export * from "./write_json.ts";
export * from "./write_json_lines.ts";
