import type { Dirent, Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { normalize } from "node:path";
import { chunk } from "../../array/chunk.ts";
import { checkBoolean, checkChoice, checkFunction, refuse } from "../../internal/check.ts";
import { signalOf } from "../../internal/on_abort.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { codeOf } from "../../internal/system/system_error.ts";
import { toPath } from "../../internal/system/to_path.ts";
import { isMissing } from "../../internal/system/ignore.ts";
import { type Folder, FolderQueue, toFolder, toPrefix } from "./folder_queue.ts";
import { LinkGuard } from "./link_guard.ts";
import type { ListDirOptions } from "../list_dir_options.ts";

/** A batch takes no further folder once it has this many paths, or those of `readAhead` folders. */
const BATCH = 1024;

/** How a function crawls. */
export interface CrawlStyle {
  /** The default of the option. */
  recursive: boolean;
  /** How many folders are read ahead of the one being listed. */
  readAhead: number;
  /** Whether to read each folder as soon as it is found, and give one batch: fast, but unbounded. */
  isEager: boolean;
}

interface Link {
  target: Stats;
  isEntered: boolean;
}

/** Checks the arguments at once, and lazily gives the paths in batches, breadth first. */
export function crawl(
  action: string,
  dir: string | URL,
  options: ListDirOptions,
  style: CrawlStyle,
): AsyncGenerator<string[], void> {
  const root = toPath(action, "dir", dir);
  signalOf(action, options);
  const { type, onError, recursive = style.recursive, followSymlinks = false } = options;
  checkBoolean(action, "recursive", recursive);
  checkBoolean(action, "followSymlinks", followSymlinks);
  if (type !== undefined) checkChoice(action, "type", type, ["file", "directory"]);
  if (onError !== undefined) checkFunction(action, "onError", onError);
  const pattern = toStateless(action, "pattern", options.pattern);
  const exclude = toStateless(action, "exclude", options.exclude);
  // After a link, ".." is not the folder that the text before it suggests.
  const path = root.includes("..") ? root : normalize(root);
  return new Crawler(path, { ...options, recursive, pattern, exclude }, style).run();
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
  readonly #style: CrawlStyle;
  readonly #queue: FolderQueue;
  readonly #guard = new LinkGuard();

  constructor(path: string, options: ListDirOptions, style: CrawlStyle) {
    this.#options = options;
    this.#style = style;
    this.#queue = new FolderQueue(style.readAhead, options.signal, (folder) => {
      if (options.recursive) this.#findChildren(folder);
    });
    this.#root = this.#queue.add(toFolder(path, false));
  }

  async *run(): AsyncGenerator<string[], void> {
    const queue = this.#queue;
    const pacer = new Pacer();
    const { readAhead, isEager } = this.#style;
    let paths: string[] = [];
    let listed = 0;
    try {
      while (!queue.isEmpty) {
        const pause = pacer.step();
        if (pause) await pause;
        const folder = queue.take();
        const entries = folder?.entries;
        const isPlain = entries !== undefined && !this.#needsLinks(entries);
        if (isPlain) this.#list(folder!, entries, paths);
        queue.readAhead();
        // What follows may wait, fail or call `onError`, and the earlier paths come first.
        if (!isEager && paths.length >= (isPlain && ++listed < readAhead ? BATCH : 1)) {
          yield paths;
          paths = [];
          listed = 0;
        }
        if (isPlain) continue;
        if (!folder) await queue.ready();
        else if (!entries) await this.#unreadable(folder, folder.error);
        else this.#list(folder, entries, paths, await this.#visitLinks(folder, entries));
      }
      yield paths;
    } finally {
      await queue.close();
    }
  }

  #findChildren(folder: Folder): void {
    const { exclude } = this.#options;
    for (const entry of folder.entries!) {
      if (!entry.isDirectory() || exclude?.test(entry.name)) continue;
      const child = toFolder(toPrefix(folder.path) + entry.name, folder.linked);
      (folder.children ??= []).push(child);
      if (this.#style.isEager) this.#queue.readEarly(child);
    }
  }

  #list(folder: Folder, entries: Dirent[], paths: string[], links?: Map<Dirent, Link>): void {
    const { pattern, exclude, type } = this.#options;
    const prefix = toPrefix(folder.path);
    const { children } = folder;
    // The root is kept to the end, and must not keep the whole tree alive.
    folder.children = undefined;
    let childCount = 0;
    for (const entry of entries) {
      const { name } = entry;
      if (exclude?.test(name)) continue;
      const path = prefix + name;
      const link = links?.get(entry);
      if (link?.isEntered) this.#queue.add(toFolder(path, true));
      else if (children && entry.isDirectory()) this.#queue.add(children[childCount++]!);
      if (pattern !== undefined && !pattern.test(name)) continue;
      const kind = link?.target ?? entry;
      if (!type || (type === "file" ? kind.isFile() : kind.isDirectory())) paths.push(path);
    }
  }

  /** Whether it matters what an entry leads to. */
  #isLinkToVisit(entry: Dirent): boolean {
    if (!entry.isSymbolicLink()) return false;
    const { recursive, followSymlinks, pattern, exclude, type } = this.#options;
    if (exclude?.test(entry.name)) return false;
    return (recursive && followSymlinks) || (!!type && pattern?.test(entry.name) !== false);
  }

  #needsLinks(entries: Dirent[]): boolean {
    const { type, followSymlinks } = this.#options;
    return (!!type || !!followSymlinks) && entries.some((entry) => this.#isLinkToVisit(entry));
  }

  async #visitLinks(folder: Folder, entries: Dirent[]): Promise<Map<Dirent, Link>> {
    const { recursive, followSymlinks, signal } = this.#options;
    const prefix = toPrefix(folder.path);
    const links = new Map<Dirent, Link>();
    for (const group of chunk(entries.filter((entry) => this.#isLinkToVisit(entry)), 64)) {
      signal?.throwIfAborted();
      const results = await Promise.allSettled(group.map(({ name }) => stat(prefix + name)));
      for (const [index, result] of results.entries()) {
        const path = prefix + group[index]!.name;
        try {
          if (result.status === "rejected") throw result.reason;
          const follows = recursive && followSymlinks && result.value.isDirectory();
          const isEntered = !!follows && await this.#guard.mayEnter(folder, path);
          links.set(group[index]!, { target: result.value, isEntered });
        } catch (error) {
          if (!isMissing(error) && codeOf(error) !== "ELOOP") await this.#report(error, path);
        }
      }
    }
    return links;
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
