import type { Dirent, Stats } from "node:fs";
import { lstat, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Pacer } from "../../internal/system/pacer.ts";
import { each } from "../_tree/each.ts";
import { type Folder, FolderQueue, toFolder, toPrefix } from "../_tree/folder_queue.ts";
import { endsAt, enter, type Patterns, selects, type Step } from "./patterns.ts";
import { LinkGuard } from "../_tree/link_guard.ts";
import { ignoreNowhere, leadsNowhere } from "../_stat.ts";
import type { GlobOptions } from "../glob_options.ts";

const READ_AHEAD = 256;

type Kind = Pick<Stats, "isFile" | "isDirectory" | "isSymbolicLink">;

/** A folder in which something can match. */
interface Visit {
  readonly folder: Folder;
  readonly patterns: Patterns;
  /** The number of names on the way from `cwd`, other than "..". */
  readonly depth: number;
  /** The names that match, and those of `children`. */
  readonly names: string[];
  /** By name with a final slash, which sorts as the paths inside do. */
  children: Map<string, Visit> | undefined;
}

/** Finds what patterns match under a folder. */
export class GlobWalker {
  readonly #cwd: string;
  readonly #options: GlobOptions;
  readonly #queue: FolderQueue;
  readonly #pacer: Pacer;
  readonly #guard = new LinkGuard();
  /** In the order of the queue's folders. */
  readonly #queued: Visit[] = [];

  /** `cwd` is absolute. */
  constructor(cwd: string, options: GlobOptions) {
    this.#cwd = cwd;
    this.#options = options;
    this.#queue = new FolderQueue(READ_AHEAD, options.signal, () => {});
    this.#pacer = new Pacer(options.signal);
  }

  /** Gives the sorted paths, each after `prefix`. */
  async run(patterns: Patterns, prefix: string): Promise<string[]> {
    const queue = this.#queue;
    const root = toVisit(this.#cwd, false, patterns, 0);
    try {
      await this.#start(root);
      for (const visit of this.#queued) {
        const pause = this.#pacer.step();
        if (pause) await pause;
        while (queue.take() === undefined) await queue.ready();
        const { entries, error, path } = visit.folder;
        visit.folder.entries = undefined;
        const links = entries && this.#list(visit, entries);
        queue.readAhead();
        if (links) await this.#visitLinks(visit, links);
        if (entries) {
          const unlisted = unlistedNames(visit, entries);
          if (unlisted.length > 0) await this.#lookUp(visit, unlisted);
        } else if (visit === root) throw error;
        // A folder whose name is not UTF-8 has not vanished: it cannot be named.
        else if (!leadsNowhere(error) || path.includes("\ufffd")) await this.#report(error, path);
      }
    } finally {
      await queue.close();
    }
    return await this.#collect(root, prefix);
  }

  /** Lists a folder only if a pattern needs more than the names of its own path. */
  async #start(visit: Visit): Promise<void> {
    if (visit.patterns.include.every(isPathStep)) await this.#lookUp(visit, pathNames(visit));
    else this.#enqueue(visit);
  }

  /**
   * Follows the names with which patterns start, as the disk finds them. A folder on the way is
   * not examined, since Deno may have permission only for what is inside.
   */
  async #lookUp(visit: Visit, names: string[]): Promise<void> {
    const patterns = { ...visit.patterns, include: visit.patterns.include.filter(isPathStep) };
    const pathOf = (name: string): string => resolve(visit.folder.path, `${name}/`);
    const ends = names.filter((name) => endsAt(patterns.include, name, true));
    const own = await this.#describe(ends, pathOf, lstat);
    const links = ends.filter((name) => own.get(name)?.isSymbolicLink());
    const targets = await this.#describe(links, pathOf, stat);
    for (const name of names.sort()) {
      if (own.has(name)) {
        const kind = targets.get(name) ?? own.get(name);
        if (kind) this.#select({ ...visit, patterns }, name, kind);
        if (!kind?.isDirectory()) continue;
      }
      const inner = this.#enter({ ...visit, patterns }, name, pathOf(name));
      if (inner) await this.#start(this.#adopt(visit, name, pathOf(name), inner, false));
    }
  }

  /** Takes a folder's entries in, and gives the links among them that matter. */
  #list(visit: Visit, entries: Dirent[]): string[] | undefined {
    const patterns = visit.patterns;
    const prefix = toPrefix(visit.folder.path);
    let links: string[] | undefined;
    for (const entry of entries) {
      const { name } = entry;
      if (entry.isSymbolicLink()) {
        const matters = endsAt(patterns.include, name, true) || this.#through(visit, name);
        if (matters) (links ??= []).push(name);
        continue;
      }
      this.#select(visit, name, entry);
      const inner = entry.isDirectory() && this.#enter(visit, name, prefix + name);
      if (inner) this.#enqueue(this.#adopt(visit, name, prefix + name, inner, false));
    }
    return links;
  }

  async #visitLinks(visit: Visit, names: string[]): Promise<void> {
    const pathOf = (name: string): string => join(visit.folder.path, name);
    const kinds = await this.#describe(names, pathOf, stat);
    for (const name of names) {
      const kind = kinds.get(name);
      this.#select(visit, name, kind);
      if (!kind?.isDirectory() || this.#isAtLimit(visit, name)) continue;
      const path = pathOf(name);
      const follows = this.#options.followSymlinks && enter(visit.patterns, name) &&
        await this.#guard.mayEnter(visit.folder, path);
      const inner = follows ? enter(visit.patterns, name) : enterByName(visit.patterns, name);
      if (inner) this.#enqueue(this.#adopt(visit, name, path, inner, true));
    }
  }

  /** What would remain of the patterns beyond a link to a folder. */
  #through({ patterns }: Visit, name: string): Patterns | undefined {
    return (this.#options.followSymlinks ? enter : enterByName)(patterns, name);
  }

  #enter(visit: Visit, name: string, path: string): Patterns | undefined {
    // Coming down from above, `cwd` and its parents are reached by their shorter paths.
    const isWayBack = name !== ".." && path.length <= this.#cwd.length &&
      toPrefix(this.#cwd).startsWith(toPrefix(path));
    return isWayBack || this.#isAtLimit(visit, name) ? undefined : enter(visit.patterns, name);
  }

  /** Whether what the subfolder `name` holds is deeper than `maxDepth`. */
  #isAtLimit(visit: Visit, name: string): boolean {
    return depthOf(visit, name) >= (this.#options.maxDepth ?? Infinity);
  }

  /** Without a `kind`, it is a link that leads nowhere. */
  #select({ patterns, names }: Visit, name: string, kind: Kind | undefined): void {
    const { type } = this.#options;
    const isFolder = kind?.isDirectory() ?? false;
    if (isFolder ? type === "file" : type === "directory" || (type !== "any" && !kind?.isFile())) {
      return;
    }
    if (!selects(patterns, name, isFolder)) return;
    if (isFolder && type === undefined) {
      const askedFor = patterns.include.filter(({ wantsFolder }) => wantsFolder);
      if (!endsAt(askedFor, name, true)) return;
    }
    names.push(name);
  }

  #adopt(parent: Visit, name: string, path: string, patterns: Patterns, isLink: boolean): Visit {
    const child = toVisit(path, isLink || parent.folder.linked, patterns, depthOf(parent, name));
    const key = `${name}/`;
    (parent.children ??= new Map()).set(key, child);
    parent.names.push(key);
    return child;
  }

  #enqueue(visit: Visit): void {
    this.#queue.add(visit.folder);
    this.#queued.push(visit);
  }

  /** Describes those of some entries that exist. */
  async #describe(
    names: string[],
    pathOf: (name: string) => string,
    look: (path: string) => Promise<Stats>,
  ): Promise<Map<string, Kind | undefined>> {
    const kinds = new Map<string, Kind | undefined>();
    await each(names, this.#options.signal, async (name) => {
      const path = pathOf(name);
      const stats = look(path).catch(ignoreNowhere).catch((error) => this.#report(error, path));
      kinds.set(name, await stats);
    });
    return kinds;
  }

  async #report(error: unknown, path: string): Promise<undefined> {
    const { onError } = this.#options;
    if (onError === undefined) throw error;
    await onError(error as Error, path);
  }

  /** Gives the paths in order. Sorting each folder is quicker than sorting all paths at once. */
  async #collect(root: Visit, rootPrefix: string): Promise<string[]> {
    const paths: string[] = [];
    const stack = [{ visit: root, prefix: rootPrefix, at: 0 }];
    for (let top; (top = stack.at(-1));) {
      const pause = this.#pacer.step();
      if (pause) await pause;
      const { visit: { names, children }, prefix } = top;
      if (top.at === 0) names.sort();
      let child: Visit | undefined;
      while (top.at < names.length && child === undefined) {
        const name = names[top.at++]!;
        child = children?.get(name);
        if (child) stack.push({ visit: child, prefix: prefix + name, at: 0 });
        else paths.push(prefix + name);
      }
      if (child === undefined) stack.pop();
    }
    return paths;
  }
}

function toVisit(path: string, linked: boolean, patterns: Patterns, depth: number): Visit {
  return { folder: toFolder(path, linked), patterns, depth, names: [], children: undefined };
}

function depthOf(parent: Visit, name: string): number {
  return name === ".." ? parent.depth : parent.depth + 1;
}

function isPathStep({ segment }: Step): boolean {
  return segment.isPath === true;
}

/** The names in a folder that patterns have as part of the path with which they start. */
function pathNames({ patterns }: Visit): string[] {
  return [...new Set(patterns.include.filter(isPathStep).map(({ segment }) => segment.literal!))];
}

/** Those that a listing lacks: "..", another drive, or a name that the disk has in another case. */
function unlistedNames(visit: Visit, entries: Dirent[]): string[] {
  if (!visit.patterns.include.some(isPathStep)) return [];
  const listed = new Set(entries.map(({ name }) => name));
  return pathNames(visit).filter((name) => !listed.has(name));
}

/** As `enter`, for only the patterns that spell the name out: these go through any link. */
function enterByName({ include, exclude }: Patterns, name: string): Patterns | undefined {
  return enter(
    { include: include.filter(({ segment }) => segment.literal !== undefined), exclude },
    name,
  );
}
