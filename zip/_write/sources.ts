import { lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import process from "node:process";
import { Pacer } from "../../internal/system/pacer.ts";
import { isChosen } from "../_shared/filter.ts";
import { findNewNameFault, type Kind, quote } from "../_format/names.ts";
import { type Named, Tree } from "../_format/tree.ts";
import type { ZipFilter } from "../types.ts";

/** A folder whose own size is above this has thousands of names, too many to list in one slice. */
const LARGE_FOLDER = 64 * 1024;

/** Something on the disk that becomes an entry. */
export interface Source {
  readonly path: string;
  /** The name in the archive. A folder's ends with a slash. */
  readonly name: string;
  readonly kind: Kind;
  readonly size: number;
  readonly mode: number;
  readonly modified: Date;
}

/** An input's absolute path, and its name in the archive, which is empty for `cwd` itself. */
export interface Input {
  readonly path: string;
  readonly name: string;
}

interface SearchOptions {
  readonly followSymlinks: boolean;
  readonly filter: ZipFilter | undefined;
  readonly signal: AbortSignal | undefined;
}

export function locate(input: string, cwd: string | undefined): Input {
  const path = resolve(cwd ?? ".", input);
  // An absolute input gets the same name from whichever folder the program is started.
  if (cwd === undefined && isAbsolute(input)) return { path, name: basename(path) };
  const route = relative(cwd ?? ".", path);
  const parts = route.split(sep);
  return { path, name: parts[0] === ".." || isAbsolute(route) ? basename(path) : parts.join("/") };
}

/** Lists what the inputs hold, each folder before its content, but for the archive itself. */
export async function findSources(
  inputs: readonly Input[],
  zipPath: string,
  options: SearchOptions,
): Promise<Source[]> {
  const search = new Search(zipPath, options);
  for (const { path, name } of inputs) {
    const stats = statSync(path);
    if (kindOf(stats) === undefined) throw cannotAdd(path, "it is neither a file nor a folder");
    // Leaving it out would replace the archive with an empty one.
    if (inputs.length === 1 && search.isArchive(path, stats)) {
      throw cannotAdd(path, "it is the archive itself");
    }
    await search.visit(path, name === "" && stats.isFile() ? basename(path) : name, stats);
  }
  if (inputs.length > 1) await checkFit(search.sources.values(), [], new Pacer(options.signal));
  return [...search.sources.values()];
}

/** Unlike `walk`, this fails at whatever it cannot read: a backup with gaps looks like a whole one. */
class Search {
  /** By name, without a folder's final slash. */
  readonly sources: Map<string, Source> = new Map();
  readonly #zipPath: string;
  readonly #zipInode: number | undefined;
  readonly #options: SearchOptions;
  readonly #pacer: Pacer;

  constructor(zipPath: string, options: SearchOptions) {
    this.#zipPath = zipPath;
    this.#zipInode = statSync(zipPath, { throwIfNoEntry: false })?.ino;
    this.#options = options;
    this.#pacer = new Pacer(options.signal);
  }

  /** Whether a path leads to the archive, by whatever route. */
  isArchive(path: string, stats: Stats): boolean {
    // An inode number alone may be rounded, always 0, or shared with a hard link.
    return stats.ino === this.#zipInode && stats.isFile() &&
      realpathSync.native(path) === realpathSync.native(this.#zipPath);
  }

  async visit(path: string, name: string, stats: Stats): Promise<void> {
    const { filter, signal } = this.#options;
    await this.#pacer.step();
    const kind = kindOf(stats);
    if (kind === undefined || this.isArchive(path, stats)) return;
    const source = toSource(path, name, kind, stats);
    if (filter && name !== "" && !await isChosen(filter, source, signal)) return;
    if (this.#add(name, source) && kind === "folder") await this.#enter(path, name, stats);
  }

  /** Returns false if an earlier input has added the source already. */
  #add(name: string, source: Source): boolean {
    if (name === "") return true;
    const { path, kind } = source;
    const earlier = this.sources.get(name);
    if (earlier && earlier.path !== path) {
      throw cannotAdd(path, `its name ${quote(name)} is taken by ${quote(earlier.path)}`);
    }
    // A link that is also named as an input is followed, whichever comes first.
    if (earlier && (earlier.kind === kind || kind === "link")) return false;
    const fault = findNewNameFault(source.name);
    if (fault) throw cannotAdd(path, `the entry ${quote(source.name)} ${fault}`);
    this.sources.set(name, source);
    return true;
  }

  async #enter(folder: string, name: string, { size }: Stats): Promise<void> {
    const inspect = this.#options.followSymlinks ? statSync : lstatSync;
    const children = size > LARGE_FOLDER ? await readdir(folder) : readdirSync(folder);
    const prefix = folder.endsWith(sep) ? folder : folder + sep;
    for (const child of children.sort()) {
      const path = prefix + child;
      await this.visit(path, name === "" ? child : `${name}/${child}`, inspect(path));
    }
  }
}

/** Throws if the sources could not be extracted beside each other and the `others`. */
export async function checkFit(
  sources: Iterable<Source>,
  others: Iterable<Named>,
  pacer: Pacer,
): Promise<void> {
  const tree = new Tree<Named>();
  for (const entry of others) {
    await pacer.step();
    tree.add(entry);
  }
  for (const source of sources) {
    await pacer.step();
    const clash = tree.add(source);
    if (clash) {
      throw cannotAdd(source.path, `${quote(clash)} would be both a folder and a file or link`);
    }
  }
}

export function cannotAdd(path: string, reason: string): Error {
  return Object.assign(new Error(`Cannot add ${quote(path)} to a zip: ${reason}`), { path });
}

function kindOf(stats: Stats): Kind | undefined {
  if (stats.isFile()) return "file";
  return stats.isDirectory() ? "folder" : stats.isSymbolicLink() ? "link" : undefined;
}

function toSource(path: string, bareName: string, kind: Kind, stats: Stats): Source {
  const name = kind === "folder" ? `${bareName}/` : bareName;
  const size = kind === "folder" ? 0 : stats.size;
  // `stats.mtime` is rounded, at times into the next second.
  const modified = new Date(Math.floor(stats.mtimeMs));
  return { path, name, kind, size, mode: modeOf(kind, stats), modified };
}

/** Windows has no Unix permissions. It reports 666 even for a folder, or 444 if read-only. */
function modeOf(kind: Kind, { mode }: Stats): number {
  if (process.platform !== "win32") return mode & 0xffff;
  return kind === "file" ? mode & 0o200 | 0o444 : kind === "folder" ? 0o755 : 0o777;
}
