import type { Dirent, Stats } from "node:fs";
import { lstat, stat } from "node:fs/promises";
import { isAbsolute, join, resolve } from "node:path";
import { isMissing } from "../../internal/system/ignore.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { each } from "../_tree/each.ts";
import { type Folder, FolderQueue, toFolder, toPrefix } from "../_tree/folder_queue.ts";
import { endsAt, enter, type Patterns, selects } from "./patterns.ts";
import { LinkGuard } from "../_tree/link_guard.ts";
import { ignoreNowhere } from "../_stat.ts";
import type { GlobOptions } from "../glob_options.ts";

const READ_AHEAD = 256;

type Kind = Pick<Stats, "isFile" | "isDirectory" | "isSymbolicLink">;

/** A folder in which something can match. */
interface Visit {
  readonly folder: Folder;
  readonly patterns: Patterns;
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
    const root = toVisit(this.#cwd, false, patterns);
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
        else if (!entries && visit === root) throw error;
        // A folder whose name is not UTF-8 has not vanished: it cannot be named.
        else if (!entries && (!isMissing(error) || path.includes("\ufffd"))) {
          await this.#report(error, path);
        }
      }
    } finally {
      await queue.close();
    }
    return await this.#collect(root, prefix);
  }

  /** Goes down the names that patterns spell out, which takes no listing. */
  async #start(visit: Visit): Promise<void> {
    const literals = new Set(visit.patterns.include.map(({ segment }) => segment.literal));
    const isListed = literals.has(undefined);
    if (isListed) this.#enqueue(visit);
    // No listing has "..", or on Windows another drive.
    const names = [...literals].filter((name): name is string =>
      name !== undefined && (!isListed || name === ".." || isAbsolute(`${name}/`))
    );
    const pathOf = (name: string): string => resolve(visit.folder.path, `${name}/`);
    const kinds = await this.#describe(names, pathOf, lstat);
    for (const name of names.sort()) {
      const own = kinds.get(name);
      if (own === undefined) continue;
      const isLink = own.isSymbolicLink();
      const kind = isLink ? (await this.#describe([name], pathOf, stat)).get(name) ?? own : own;
      this.#select(visit, name, kind);
      const inner = kind.isDirectory() && this.#enter(visit, name, pathOf(name));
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
      if (!kind?.isDirectory()) continue;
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
    return isWayBack ? undefined : enter(visit.patterns, name);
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
    const child = toVisit(path, isLink || parent.folder.linked, patterns);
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

  /** Sorting each folder, which is nearly in order, spares one long sort of all paths. */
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

function toVisit(path: string, linked: boolean, patterns: Patterns): Visit {
  return { folder: toFolder(path, linked), patterns, names: [], children: undefined };
}

/** As `enter`, for only the patterns that spell the name out: these go through any link. */
function enterByName({ include, exclude }: Patterns, name: string): Patterns | undefined {
  return enter(
    { include: include.filter(({ segment }) => segment.literal === name), exclude },
    name,
  );
}
