import type { Dirent } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { normalize, sep } from "node:path";
import { checkBoolean, checkChoice, checkFunction, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { codeOf } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { isMissing } from "./_errors.ts";
import type { ListDirOptions } from "./list_dir_options.ts";

/** How many folders are read ahead of the one being listed. */
const READ_AHEAD = 32;

interface Folder {
  path: string;
  /** Whether the way here leads through a link. */
  linked: boolean;
}

/** The entries of a folder, or why there are none. It never rejects, since it may go unused. */
type Listing = Promise<Dirent[] | { error: unknown }>;

/** Checks the arguments at once, and lazily gives the paths in each folder, breadth first. */
export function crawl(
  action: string,
  dir: string | URL,
  options: ListDirOptions,
  recursiveByDefault: boolean,
): AsyncGenerator<string[], void> {
  const root = toPath(action, "dir", dir);
  signalOf(action, options);
  const { type, onError, recursive = recursiveByDefault, followSymlinks = false } = options;
  checkBoolean(action, "recursive", recursive);
  checkBoolean(action, "followSymlinks", followSymlinks);
  if (type !== undefined) checkChoice(action, "type", type, ["file", "directory"]);
  if (onError !== undefined) checkFunction(action, "onError", onError);
  const pattern = toStateless(action, "pattern", options.pattern);
  const exclude = toStateless(action, "exclude", options.exclude);
  // After a link, ".." is not the folder that the text before it suggests.
  const path = root.includes("..") ? root : normalize(root);
  return new Crawler(path, { ...options, recursive, pattern, exclude }).run();
}

/** With `g` or `y`, `test` would go on from where it matched the name before. */
function toStateless(action: string, name: string, pattern?: RegExp): RegExp | undefined {
  if (pattern === undefined) return undefined;
  if (typeof pattern?.test !== "function") refuse(action, name, "a RegExp", pattern);
  return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ""));
}

class Crawler {
  readonly #root: Folder;
  readonly #options: ListDirOptions;
  /** The folders of the next level. */
  #found: Folder[];
  /** The real paths of the folders that were entered through links. */
  readonly #entered = new Set<string>();

  constructor(path: string, options: ListDirOptions) {
    this.#root = { path, linked: false };
    this.#options = options;
    this.#found = [this.#root];
  }

  async *run(): AsyncGenerator<string[], void> {
    // One for each folder that is not listed yet, in order, as far as reading has got.
    const ahead: Listing[] = [];
    let level: Folder[] = [];
    try {
      for (let index = 0; index < level.length || this.#found.length > 0; index++) {
        if (index === level.length) [level, this.#found, index] = [this.#found, [], 0];
        while (ahead.length < READ_AHEAD) {
          const at = index + ahead.length;
          const next = at < level.length ? level[at] : this.#found[at - level.length];
          if (next === undefined) break;
          ahead.push(this.#read(next.path));
        }
        const folder = level[index]!;
        const entries = await ahead.shift()!;
        this.#options.signal?.throwIfAborted();
        if (Array.isArray(entries)) yield await this.#list(folder, entries);
        else await this.#unreadable(folder, entries.error);
      }
    } finally {
      await Promise.all(ahead);
    }
  }

  #read(path: string): Listing {
    return gated(this.#options.signal, () => readdir(path, { withFileTypes: true }))
      .then(sortByName, (error) => ({ error }));
  }

  async #list(folder: Folder, entries: Dirent[]): Promise<string[]> {
    const { recursive, pattern, exclude, type } = this.#options;
    const prefix = toPrefix(folder.path);
    const paths: string[] = [];
    for (const entry of entries) {
      const { name } = entry;
      if (exclude?.test(name)) continue;
      const path = prefix + name;
      const matches = pattern === undefined || pattern.test(name);
      let kind: Pick<Dirent, "isFile" | "isDirectory"> | undefined = entry;
      if (entry.isDirectory()) {
        if (recursive) this.#found.push({ path, linked: folder.linked });
      } else if (entry.isSymbolicLink()) {
        kind = await this.#visitLink(folder, path, matches && type !== undefined);
      }
      if (!matches) continue;
      if (!type || (type === "file" ? kind?.isFile() : kind?.isDirectory())) paths.push(path);
    }
    return paths;
  }

  /** Looks at what a link leads to, if that matters, and queues a folder that is to be entered. */
  async #visitLink(
    folder: Folder,
    path: string,
    needsKind: boolean,
  ): Promise<Pick<Dirent, "isFile" | "isDirectory"> | undefined> {
    const { recursive, followSymlinks, signal } = this.#options;
    const follows = recursive && followSymlinks;
    if (!needsKind && !follows) return undefined;
    signal?.throwIfAborted();
    try {
      const target = await stat(path);
      if (follows && target.isDirectory()) await this.#enter(folder, path);
      return target;
    } catch (error) {
      if (!isMissing(error) && codeOf(error) !== "ELOOP") await this.#report(error, path);
      return undefined;
    }
  }

  async #enter(folder: Folder, path: string): Promise<void> {
    const real = toPrefix(await realpath(path));
    const isLoop = toPrefix(await realpath(folder.path)).startsWith(real);
    // Folders that link to one another would otherwise be listed in every order.
    if (isLoop || (folder.linked && this.#entered.has(real))) return;
    this.#entered.add(real);
    this.#found.push({ path, linked: true });
  }

  async #unreadable(folder: Folder, error: unknown): Promise<void> {
    if (folder === this.#root) throw error;
    // A folder whose name is not UTF-8 has not vanished: it cannot be named.
    if (!isMissing(error) || folder.path.includes("\ufffd")) await this.#report(error, folder.path);
  }

  async #report(error: unknown, path: string): Promise<void> {
    const { onError } = this.#options;
    if (onError === undefined) throw error;
    await onError(error as Error, path);
  }
}

function toPrefix(path: string): string {
  if (path === "." || path === `.${sep}`) return "";
  return path.endsWith(sep) || path.endsWith("/") ? path : path + sep;
}

/** Some runtimes have sorted already, and looking costs less than sorting again. */
function sortByName(entries: Dirent[]): Dirent[] {
  for (let at = 1; at < entries.length; at++) {
    if (entries[at - 1]!.name > entries[at]!.name) {
      return entries.sort((a, b) => a.name < b.name ? -1 : 1);
    }
  }
  return entries;
}
