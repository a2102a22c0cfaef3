import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { checkString } from "../../internal/check.ts";
import { createZip } from "../../zip/create_zip.ts";
import { extractZip } from "../../zip/extract_zip.ts";
import { listZip } from "../../zip/list_zip.ts";
import { callBack, splitCallback } from "./_callback.ts";
import type { ResultCallback } from "./callback_types.ts";

/** Zip archives. Where a folder `wd` is given, the other paths are relative to it. */
export interface ZipUtil {
  /**
   * Adds files and folders to an archive, which is made if need be. An input whose last part is `*`
   * stands for the names in that folder that do not start with a dot. A symbolic link is stored as
   * what it leads to. Modern: `createZip` with `append` and `followSymlinks`.
   */
  zip(
    zipfile: string,
    inputs: string | readonly string[],
    callback: (error: Error | null) => unknown,
  ): void;
  /** The same, in a folder. */
  zip(
    wd: string | null | undefined,
    zipfile: string,
    inputs: string | readonly string[],
    callback: (error: Error | null) => unknown,
  ): void;
  /** The same, with the inputs first. Only the last path may end in `.zip`. */
  zip(
    inputs: string | readonly string[],
    zipfile: string,
    callback: (error: Error | null) => unknown,
  ): void;
  /** The same, in a folder, with the inputs first. */
  zip(
    wd: string | null | undefined,
    inputs: string | readonly string[],
    zipfile: string,
    callback: (error: Error | null) => unknown,
  ): void;
  /** Extracts an archive into `dest`, over any files there. Modern: `extractZip` with `overwrite`. */
  unzip(zipfile: string, dest: string, callback: (error: Error | null) => unknown): void;
  /** The same, in a folder. */
  unzip(
    wd: string | null | undefined,
    zipfile: string,
    dest: string,
    callback: (error: Error | null) => unknown,
  ): void;
  /** Lists the names in an archive. That of a folder ends in a slash. Modern: `listZip`. */
  contents(zipfile: string | URL, callback: ResultCallback<string[]>): void;
}

/**
 * Zip archives, without any outside program. Modern: the `zip` topic.
 *
 * Requires `allow-read`, and `allow-write` for all but `contents`.
 *
 * @example
 * ```ts
 * import { ZipUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { promisify } from "node:util";
 *
 * const dir = mkdtempSync(join(tmpdir(), "example-"));
 * writeFileSync(join(dir, "notes.txt"), "Buy rope");
 * assert.ifError(await new Promise((done) => ZipUtil.zip(dir, "all.zip", "notes.txt", done)));
 * assert.deepEqual(await promisify(ZipUtil.contents)(join(dir, "all.zip")), ["notes.txt"]);
 * rmSync(dir, { recursive: true });
 * ```
 */
export const ZipUtil: ZipUtil = {
  zip(...args: unknown[]) {
    const [paths, callback] = splitCallback(args);
    callBack(callback, async () => {
      const [cwd, first, second] = withFolder(paths);
      const isSwapped = Array.isArray(first) || (isZipName(second) && !isZipName(first));
      const [zipfile, inputs] = isSwapped ? [second, first] : [first, second];
      const archive = within(cwd, "zipfile", zipfile);
      const expanded = await Promise.all([inputs].flat().map((input) => expand(cwd, input)));
      await createZip(archive, expanded.flat(), { cwd, append: true, followSymlinks: true });
    });
  },
  unzip(...args: unknown[]) {
    const [paths, callback] = splitCallback(args);
    callBack(callback, () => {
      const [cwd, zipfile, dest] = withFolder(paths);
      const archive = within(cwd, "zipfile", zipfile);
      return extractZip(archive, within(cwd, "dest", dest ?? "."), { overwrite: true });
    });
  },
  contents: (zipfile, callback) =>
    callBack(callback, async () => (await listZip(zipfile)).map(({ name }) => name)),
};

function withFolder(paths: unknown[]): [cwd: string | undefined, unknown, unknown] {
  const [cwd, first, second] = paths.length > 2 ? paths : [undefined, ...paths];
  return [(cwd || undefined) as string | undefined, first, second];
}

function within(cwd: string | undefined, name: string, path: unknown): string {
  checkString("use a zip", name, path);
  return resolve(cwd ?? "", path as string);
}

function isZipName(path: unknown): boolean {
  return typeof path === "string" && /\.zip$/i.test(path);
}

/** Does for a final `*` what a shell would do. */
async function expand(cwd: string | undefined, input: unknown): Promise<string[]> {
  const path = within(cwd, "inputs", input);
  if (basename(path) !== "*" || existsSync(path)) return [input as string];
  const names = (await readdir(dirname(path))).filter((name) => !name.startsWith("."));
  return names.sort().map((name) => join(dirname(input as string), name));
}
