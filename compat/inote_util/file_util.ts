import type { Buffer } from "node:buffer";
import { closeSync, lstatSync, mkdirSync, openSync, statSync, utimesSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { LimitError } from "../../errors/limit_error.ts";
import { copyFile } from "../../fs/copy_file.ts";
import { fileAge } from "../../fs/file_age.ts";
import { isDirectory } from "../../fs/is_directory.ts";
import { isFile } from "../../fs/is_file.ts";
import { modifiedTime } from "../../fs/modified_time.ts";
import { moveFile } from "../../fs/move_file.ts";
import { replaceExtension } from "../../fs/replace_extension.ts";
import { show } from "../../internal/show.ts";
import { rmSync, unlinkSync } from "../../internal/system/patient.ts";
import { callBack, splitCallback } from "./_callback.ts";
import { loadJson, loadJsonStdin, loadJsonSync, readStdin } from "./_file_json.ts";
import * as mime from "./_file_mime.ts";
import { list } from "./_list.ts";
import type { ResultCallback } from "./callback_types.ts";
import type { LoadJsonOptions, LsOptions } from "./file_options.ts";

/** Files, folders, JSON and media types. */
export interface FileUtil {
  /** Tells whether a path leads to a regular file. Modern: `isFile`. */
  is_file(path: string | URL, callback: ResultCallback<boolean>): void;
  /** Tells whether a path leads to a folder. Modern: `isDirectory`. */
  is_dir(path: string | URL, callback: ResultCallback<boolean>): void;
  /** An alias of `is_dir`. Modern: `isDirectory`. */
  is_directory: FileUtil["is_dir"];
  /** Lists the paths in a folder, each joined to `dir`. Modern: `listDir`. */
  ls(dir: string | URL, callback: ResultCallback<string[]>): void;
  /** The same, with options. */
  ls(
    dir: string | URL,
    options: LsOptions | null | undefined,
    callback: ResultCallback<string[]>,
  ): void;
  /**
   * In the last name of a path, puts `-` for all but ASCII letters, digits, `_` and the dot of the
   * extension, and cuts each side of that dot to 260 characters. Modern: `sanitizeFilename`.
   */
  sanitize_filename(path: string): string;
  /**
   * Gives a name that is free in `dir`: `base.ext`, or else `base-001.ext` and so on. The number has
   * from `minpadwidth` (3) to `maxpadwidth` (5) digits; past that, a `LimitError`. Modern:
   * `createUniqueFile`, which also claims the name.
   */
  uniquify_filename(
    dir: string,
    basename: string,
    ext?: string | null,
    minpadwidth?: number | null,
    maxpadwidth?: number | null,
  ): string;
  /** Makes a folder with its parents, and tells whether that went well. Modern: `ensureDir`. */
  mkdir(dir: string | URL): boolean;
  /** Makes a file, or sets its times to now, before it returns. Modern: `touch`. */
  touch(file: string | URL, callback?: (error: Error | null) => unknown): void;
  /** Removes what files it can, and tells whether that was all of them. Modern: `remove`. */
  rm(...files: (string | URL | readonly (string | URL)[])[]): boolean;
  /** As `rm`, for folders with their content too. Modern: `remove`. */
  rmdir(...dirs: (string | URL | readonly (string | URL)[])[]): boolean;
  /** Copies a file, over any that is at `dest`. Modern: `copyFile`. */
  copy_file(
    src: string | URL,
    dest: string | URL,
    callback?: (error: Error | null) => unknown,
  ): void;
  /** Moves a file, over any that is at `dest`. A failure keeps the source. Modern: `moveFile`. */
  move_file(
    src: string | URL,
    dest: string | URL,
    callback?: (error: Error | null) => unknown,
  ): void;
  /** Gives the milliseconds since the last change, or `null` for no file. Modern: `fileAge`. */
  file_age(file: string | URL, callback: ResultCallback<number | null>): void;
  /** Returns what `file_age` gives. Modern: `fileAge`. */
  file_age_sync(file: string | URL): number | null;
  /** Gives the time of the last change in epoch milliseconds, or `null`. Modern: `modifiedTime`. */
  file_mtime(file: string | URL, callback: ResultCallback<number | null>): void;
  /** Returns what `file_mtime` gives. Modern: `modifiedTime`. */
  file_mtime_sync(file: string | URL): number | null;
  /**
   * Reads standard input up to its end or `end_byte` (0x04), which is dropped. `buffer_size` makes
   * no difference. Modern: `readStdinSync`.
   */
  read_stdin_sync(end_byte?: string | number | null, buffer_size?: number | null): Buffer;
  /** Reads a JSON file, which may have comments. Modern: `readJson`. */
  load_json_file<T = unknown>(file: string | URL, callback: ResultCallback<T>): void;
  /** The same, with options. */
  load_json_file<T = unknown>(
    file: string | URL,
    options: LoadJsonOptions | null | undefined,
    callback: ResultCallback<T>,
  ): void;
  /** An alias of `load_json_file`. Modern: `readJson`. */
  load_json: FileUtil["load_json_file"];
  /** Returns what `load_json_file` gives. Modern: `readJsonSync`. */
  load_json_file_sync<T = unknown>(file: string | URL, options?: LoadJsonOptions | null): T;
  /** Parses what `read_stdin_sync` reads. Modern: `readStdinSync` and `parseJsonc`. */
  load_json_stdin_sync<T = unknown>(
    end_byte?: string | number | null,
    buffer_size?: number | null,
    options?: LoadJsonOptions | null,
  ): T;
  /** The same, with options alone. */
  load_json_stdin_sync<T = unknown>(options: LoadJsonOptions): T;
  /** Gives what follows the last dot, or all of a name that has none. Modern: `getExtension`. */
  get_ext(name: string): string;
  /** The same, where there may be no name. */
  get_ext(name: string | null | undefined): string | null;
  /** An alias of `get_ext`. Modern: `getExtension`. */
  get_extension: FileUtil["get_ext"];
  /** Removes the extension. Modern: `stripExtension`. */
  strip_ext(name: string): string;
  /** The same, where there may be no name. */
  strip_ext(name: string | null | undefined): string | null;
  /** An alias of `strip_ext`. Modern: `stripExtension`. */
  strip_extension: FileUtil["strip_ext"];
  /** Replaces the extension, or removes it for `null`. Modern: `replaceExtension`. */
  replace_ext(name: string, ext?: string | null): string;
  /** The same, where there may be no name. */
  replace_ext(name: string | null | undefined, ext?: string | null): string | null;
  /** An alias of `replace_ext`. Modern: `replaceExtension`. */
  replace_extension: FileUtil["replace_ext"];
  /** Finds a media type from content, or from the name where that tells more. Modern: `detectMime`. */
  get_mime(file: string | URL, callback: ResultCallback<string>): void;
  /** An alias of `get_mime`. Modern: `detectMime`. */
  get_mime_type: FileUtil["get_mime"];
  /** An alias of `get_mime`. Modern: `detectMime`. */
  get_file_mime_type: FileUtil["get_mime"];
  /** Finds a media type from content alone. Modern: `detectMime` with `useName: false`. */
  get_mime_via_magic(file: string | URL, callback: ResultCallback<string>): void;
  /** An alias of `get_mime_via_magic`. Modern: `detectMime` with `useName: false`. */
  get_mime_type_via_magic: FileUtil["get_mime_via_magic"];
  /** An alias of `get_mime_via_magic`. Modern: `detectMime` with `useName: false`. */
  get_file_mime_type_via_magic: FileUtil["get_mime_via_magic"];
  /** Tells whether `get_mime` gives this type, or one that matches. Modern: `isMime`. */
  file_is_mime(
    file: string | URL,
    pattern: string | RegExp,
    callback: ResultCallback<boolean>,
  ): void;
  /** An alias of `file_is_mime`. Modern: `isMime`. */
  is_mime: FileUtil["file_is_mime"];
  /** Tells whether `get_mime` gives `application/pdf`. Modern: `isMime`. */
  file_is_pdf(file: string | URL, callback: ResultCallback<boolean>): void;
  /** An alias of `file_is_pdf`. Modern: `isMime`. */
  is_pdf: FileUtil["file_is_pdf"];
  /** Gives the media type of an extension or a file name. Modern: `mimeForExtension`. */
  get_mime_for_ext(name: string | null | undefined): string | null;
  /** An alias of `get_mime_for_ext`. Modern: `mimeForExtension`. */
  get_mime_for_extension: FileUtil["get_mime_for_ext"];
  /** Gives the usual extension of a media type. Modern: `extensionForMime`. */
  get_ext_for_mime(type: string | null | undefined): string | null;
  /** An alias of `get_ext_for_mime`. Modern: `extensionForMime`. */
  get_extension_for_mime: FileUtil["get_ext_for_mime"];
  /** Gives the map from extensions to types that is in use, not a copy. Modern: `MimeTable`. */
  get_ext_to_mime_map(): Record<string, string>;
  /** An alias of `get_ext_to_mime_map`. Modern: `MimeTable`. */
  get_extension_to_mime_map: FileUtil["get_ext_to_mime_map"];
  /** Replaces the map from extensions to types; `null` restores the default. Modern: `MimeTable`. */
  set_ext_to_mime_map(map: Record<string, string> | null | undefined): void;
  /** An alias of `set_ext_to_mime_map`. Modern: `MimeTable`. */
  set_extension_to_mime_map: FileUtil["set_ext_to_mime_map"];
  /** Adds to the map from extensions to types. Modern: `define` of `MimeTable`. */
  add_to_ext_to_mime_map(map: Record<string, string>): void;
  /** The same, for one pair. */
  add_to_ext_to_mime_map(extension: string, type: string): void;
  /** An alias of `add_to_ext_to_mime_map`. Modern: `define` of `MimeTable`. */
  add_to_extension_to_mime_map: FileUtil["add_to_ext_to_mime_map"];
  /** Gives the map from types to extensions that is in use, not a copy. Modern: `MimeTable`. */
  get_mime_to_ext_map(): Record<string, string>;
  /** An alias of `get_mime_to_ext_map`. Modern: `MimeTable`. */
  get_mime_to_extension_map: FileUtil["get_mime_to_ext_map"];
  /** Replaces the map from types to extensions; `null` restores the default. Modern: `MimeTable`. */
  set_mime_to_ext_map(map: Record<string, string> | null | undefined): void;
  /** An alias of `set_mime_to_ext_map`. Modern: `MimeTable`. */
  set_mime_to_extension_map: FileUtil["set_mime_to_ext_map"];
  /** Adds to the map from types to extensions. Modern: `define` of `MimeTable`. */
  add_to_mime_to_ext_map(map: Record<string, string>): void;
  /** The same, for one pair. */
  add_to_mime_to_ext_map(type: string, extension: string): void;
  /** An alias of `add_to_mime_to_ext_map`. Modern: `define` of `MimeTable`. */
  add_to_mime_to_extension_map: FileUtil["add_to_mime_to_ext_map"];
}

/**
 * Files, folders, JSON and media types. Modern: the `fs` and `mime` topics.
 *
 * Requires `allow-read` to read and `allow-write` to write. Sniffing also requires `allow-env`.
 *
 * @example
 * ```ts
 * import { FileUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = mkdtempSync(join(tmpdir(), "example-"));
 * writeFileSync(join(dir, "app.json"), '{ "port": 80 } // for now');
 * assert.deepEqual(FileUtil.load_json_file_sync(join(dir, "app.json")), { port: 80 });
 * assert.equal(FileUtil.uniquify_filename(dir, "app", ".json"), "app-001.json");
 * assert.ok(FileUtil.rmdir(dir));
 * ```
 */
export const FileUtil: FileUtil = {
  is_file: (path, callback) => callBack(callback, () => path ? isFile(path) : false),
  is_dir: isDir,
  is_directory: isDir,
  ls(dir: string | URL, ...rest: unknown[]) {
    const [[options], callback] = splitCallback(rest);
    callBack(callback, () => list(dir, options as LsOptions | undefined));
  },
  sanitize_filename: sanitize,
  uniquify_filename: uniquify,
  mkdir: (dir) => tryEach([dir], (path) => mkdirSync(path, { recursive: true })),
  touch: (file, callback) => callback ? callBack(callback, () => touch(file)) : touch(file),
  rm: (...files) => tryEach(files.flat(), unlinkSync),
  rmdir: (...dirs) => tryEach(dirs.flat(), (path) => rmSync(path, { recursive: true })),
  copy_file: (src, dest, callback) =>
    callBack(callback, () => copyFile(src, dest, { overwrite: true })),
  move_file: (src, dest, callback) =>
    callBack(callback, () => moveFile(src, dest, { overwrite: true })),
  file_age: (file, callback) =>
    callBack(callback, () => file ? fileAge(file).catch(nullIfMissing) : null),
  file_age_sync(file) {
    const time = modifiedTimeSync(file);
    return time === null ? null : Math.max(Date.now() - time, 0);
  },
  file_mtime: (file, callback) =>
    callBack(callback, () => file ? modifiedTime(file).then(Number, nullIfMissing) : null),
  file_mtime_sync: modifiedTimeSync,
  read_stdin_sync: readStdin,
  load_json_file: loadJson,
  load_json: loadJson,
  load_json_file_sync: loadJsonSync,
  load_json_stdin_sync: loadJsonStdin,
  get_ext: mime.extensionOf as FileUtil["get_ext"],
  get_extension: mime.extensionOf as FileUtil["get_ext"],
  strip_ext: strip as FileUtil["strip_ext"],
  strip_extension: strip as FileUtil["strip_ext"],
  replace_ext: replace as FileUtil["replace_ext"],
  replace_extension: replace as FileUtil["replace_ext"],
  get_mime: mime.getMime,
  get_mime_type: mime.getMime,
  get_file_mime_type: mime.getMime,
  get_mime_via_magic: mime.sniffFile,
  get_mime_type_via_magic: mime.sniffFile,
  get_file_mime_type_via_magic: mime.sniffFile,
  file_is_mime: mime.isMime,
  is_mime: mime.isMime,
  file_is_pdf: mime.isPdf,
  is_pdf: mime.isPdf,
  get_mime_for_ext: mime.typeForExtension,
  get_mime_for_extension: mime.typeForExtension,
  get_ext_for_mime: mime.extensionForType,
  get_extension_for_mime: mime.extensionForType,
  get_ext_to_mime_map: mime.getTypeMap,
  get_extension_to_mime_map: mime.getTypeMap,
  set_ext_to_mime_map: mime.setTypeMap,
  set_extension_to_mime_map: mime.setTypeMap,
  add_to_ext_to_mime_map: mime.addTypes,
  add_to_extension_to_mime_map: mime.addTypes,
  get_mime_to_ext_map: mime.getExtensionMap,
  get_mime_to_extension_map: mime.getExtensionMap,
  set_mime_to_ext_map: mime.setExtensionMap,
  set_mime_to_extension_map: mime.setExtensionMap,
  add_to_mime_to_ext_map: mime.addExtensions,
  add_to_mime_to_extension_map: mime.addExtensions,
};

function isDir(path: string | URL, callback: ResultCallback<boolean>): void {
  callBack(callback, () => path ? isDirectory(path) : false);
}

function sanitize(path: string): string {
  const name = basename(path);
  const extension = extname(name).slice(1);
  const parts = extension ? [name.slice(0, -extension.length - 1), extension] : [name];
  const clean = parts.map((part) => part.slice(0, 260).replace(/\W/g, "-")).join(".");
  const start = path.lastIndexOf(name);
  return path.slice(0, start) + clean + path.slice(start + name.length);
}

function uniquify(
  dir: string,
  base: string,
  ext?: string | null,
  minWidth?: number | null,
  maxWidth?: number | null,
): string {
  const ending = !ext || ext.startsWith(".") ? ext ?? "" : `.${ext}`;
  const limit = 10 ** Math.max(maxWidth ?? 5, minWidth ?? 1) - 1;
  for (let count = 0; count <= limit; count++) {
    const name = base + (count ? `-${String(count).padStart(minWidth ?? 3, "0")}` : "") + ending;
    // A dangling link takes up its name too.
    if (!lstatSync(join(dir, name), { throwIfNoEntry: false })) return name;
  }
  const message = `Cannot find a free name for ${show(base + ending)}: all ${limit} are taken`;
  throw new LimitError(message, { limit, option: "maxpadwidth" });
}

/** Goes on past failures, and tells whether there were none. */
function tryEach(paths: (string | URL)[], act: (path: string | URL) => unknown): boolean {
  let wentWell = true;
  for (const path of paths) {
    try {
      act(path);
    } catch {
      wentWell = false;
    }
  }
  return wentWell;
}

function touch(file: string | URL): void {
  const now = new Date();
  try {
    utimesSync(file, now, now);
  } catch (error) {
    nullIfMissing(error);
    closeSync(openSync(file, "a"));
  }
}

function modifiedTimeSync(file: string | URL): number | null {
  try {
    return file ? Math.round(statSync(file).mtimeMs) : null;
  } catch (error) {
    return nullIfMissing(error);
  }
}

function nullIfMissing(error: unknown): null {
  const { code } = error as { code?: string };
  if (code === "ENOENT" || code === "ENOTDIR") return null;
  throw error;
}

function strip(name: string | null | undefined): string | null {
  return replace(name, "");
}

function replace(name: string | null | undefined, extension?: string | null): string | null {
  return name === undefined || name === null ? null : replaceExtension(name, extension ?? "");
}
