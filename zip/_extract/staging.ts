import fs from "node:fs";
import { dirname, sep } from "node:path";
import process from "node:process";
import { hostModule } from "../../internal/host_module.ts";
import { beside } from "../../internal/system/beside.ts";
import { ignore } from "../../internal/system/ignore.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { patiently } from "../../internal/system/patient.ts";
import { renameAll, type Renaming } from "../../internal/system/rename_all.ts";
import {
  codeOf,
  ignoreUnsupported,
  systemError,
  withPath,
} from "../../internal/system/system_error.ts";
import { quote } from "../_format/names.ts";

export const ACTION = "extract a zip";

/** What an entry restores besides its content. */
export interface Attributes {
  readonly mode: number | undefined;
  readonly modified: Date;
}

/** Where a file, link or folder belongs, and where it is made first. */
export interface Place {
  readonly path: string;
  /** Unset for a folder that exists already. */
  readonly draft: string | undefined;
  readonly parent: Place | undefined;
}

/** The error for something in the destination that an entry may not replace. */
export function inTheWay(path: string, why: string): Error {
  return systemError("EEXIST", `Cannot ${ACTION}: ${quote(path)} ${why}`, path);
}

/** Sets a mode or a time, unless the file system has no such thing. */
export function ifSupported(change: () => void): void {
  try {
    change();
  } catch (error) {
    ignoreUnsupported(error);
  }
}

/**
 * The changes of one extraction. Everything is made in hidden folders, and gets its real name only
 * in `commit`. A new folder takes one rename, with all that it holds. Every file is created anew,
 * so none is written through a link.
 *
 * Each existing folder that gains entries has a hidden folder of its own, since it may be on another
 * file system. Entries have their real names in there, so the disk itself tells which ones collide.
 */
export class Staging {
  readonly #hiddenName = `.${crypto.randomUUID()}.tmp`;
  /** The hidden folders, by the folder that they stand for. */
  readonly #hidden = new Map<string, string>();
  /** The destination and the folders above it, where they were made under their real names. */
  readonly #ancestors: string[] = [];
  /** Parents come before their children. */
  readonly #folders = new Map<Place, Attributes | undefined>();
  readonly #files: Place[] = [];
  /** The real paths of the folders that `commit` has renamed. */
  readonly #published = new Set<string>();

  /** Gives the place of the destination, and makes the missing folders above it. */
  placeRoot(path: string): Place {
    if (!mayPrompt() && !fs.lstatSync(path, { throwIfNoEntry: false })) {
      try {
        this.#makeAncestor(dirname(path));
        const draft = beside(path, this.#hiddenName);
        fs.mkdirSync(draft);
        this.#hidden.set(path, draft);
        return { path, draft, parent: undefined };
      } catch {
        // Making the destination itself may still be allowed. If not, its error names it.
      }
    }
    this.#makeAncestor(path);
    return { path, draft: undefined, parent: undefined };
  }

  #makeAncestor(path: string): void {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
    try {
      if (makeFolder(path)) this.#ancestors.push(path);
    } catch (error) {
      if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
      this.#makeAncestor(dirname(path));
      if (makeFolder(path)) this.#ancestors.push(path);
    }
  }

  /** Gives the place of something new in the folder `parent`. */
  placeIn(parent: Place, name: string): Place {
    const folder = parent.draft ?? childOf(parent.path, this.#hiddenName);
    return { path: childOf(parent.path, name), draft: folder + sep + name, parent };
  }

  makeFolder(place: Place, attributes: Attributes | undefined): void {
    // Until it is filled, even a read-only folder must let its owner in.
    const mode = (attributes?.mode ?? 0o777) | 0o700;
    // Where the disk ignores case, the folders "a" and "A" become one.
    if (this.#create(place, () => makeFolder(place.draft!, mode))) {
      this.#folders.set(place, attributes);
    }
  }

  /** Creates a file, and gives its descriptor. */
  openFile(place: Place, mode: number | undefined): number {
    const fd = this.#create(place, () => fs.openSync(place.draft!, "wx", mode ?? 0o666));
    this.#files.push(place);
    return fd;
  }

  makeLink(place: Place, target: string, { modified }: Attributes): void {
    this.#create(place, () => fs.symlinkSync(target, place.draft!));
    this.#files.push(place);
    ifSupported(() => fs.lutimesSync(place.draft!, modified, modified));
  }

  #create<T>({ path, draft, parent }: Place, create: () => T): T {
    if (parent!.draft === undefined && !this.#hidden.has(parent!.path)) {
      const hidden = dirname(draft!);
      try {
        if (makeFolder(hidden)) this.#hidden.set(parent!.path, hidden);
      } catch (error) {
        throw withPath(error, path, hidden);
      }
    }
    try {
      return create();
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw withPath(error, path, draft);
      const why = "differs from another entry only in letter case or Unicode form, " +
        "and this disk takes them for one name";
      throw inTheWay(path, why);
    }
  }

  /** Gives everything its real name. Old files are replaced last, all of them or none. */
  async commit(overwrite: boolean): Promise<void> {
    const pacer = new Pacer();
    const files: Renaming[] = [];
    const publishFolder = async (draft: string, to: string): Promise<void> => {
      await pacer.step();
      const isRenamed = await patiently(() => Promise.resolve(renameFolder(draft, to)));
      if (isRenamed) this.#published.add(to);
      else await publishContent(draft, to);
    };
    const publishContent = async (folder: string, path: string): Promise<void> => {
      for (const child of await fs.promises.readdir(folder, { withFileTypes: true })) {
        const [draft, to] = [folder + sep + child.name, childOf(path, child.name)];
        if (child.isDirectory()) await publishFolder(draft, to);
        else files.push({ draft, to, isFile: child.isFile() });
      }
    };
    for (const [path, hidden] of this.#hidden) {
      await (dirname(hidden) === path ? publishContent : publishFolder)(hidden, path);
    }
    for (const [{ path }, attributes] of this.#publishedFolders().reverse()) {
      if (attributes === undefined) continue;
      await pacer.step();
      const { mode, modified } = attributes;
      ifSupported(() => fs.utimesSync(path, modified, modified));
      if (mode !== undefined) ifSupported(() => fs.chmodSync(path, mode));
    }
    await renameAll(files, { action: ACTION, overwrite });
    await this.#removeFolderDrafts();
  }

  /** Removes all that was added. A folder stays if someone else has put something in it. */
  async rollBack(): Promise<void> {
    const folders = this.#publishedFolders().map(([{ path }]) => path);
    await tryEach(folders, (path) => fs.chmodSync(path, fs.lstatSync(path).mode | 0o700));
    const files = this.#files.map(({ path, draft, parent }) =>
      this.#published.has(parent!.path) ? path : draft!
    );
    await tryEach(files, fs.unlinkSync);
    await this.#removeFolderDrafts();
    await tryEach([...this.#published].sort().reverse(), fs.rmdirSync);
    await tryEach(this.#ancestors.toReversed(), fs.rmdirSync);
  }

  /** The folders that are under their real names, because they or one above them was renamed. */
  #publishedFolders(): [Place, Attributes | undefined][] {
    return [...this.#folders].filter(([{ path, parent }]) => {
      if (this.#published.has(parent!.path)) this.#published.add(path);
      return this.#published.has(path);
    });
  }

  async #removeFolderDrafts(): Promise<void> {
    const folders = [...this.#folders.keys()].map(({ path, draft }) => [path, draft!] as const);
    const left = [...this.#hidden, ...folders].filter(([path]) => !this.#published.has(path));
    await tryEach(left.map(([, draft]) => draft).reverse(), fs.rmdirSync);
  }
}

/** The path of a name in a folder, which may be the root of a file system. */
export function childOf(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/**
 * Whether Deno would stop and ask for a permission that it lacks, as it does on a terminal. A grant
 * for the destination does not cover a hidden folder beside it.
 */
function mayPrompt(): boolean {
  if (!process.versions.deno) return false;
  const { isatty } = hostModule<typeof import("node:tty")>("node:tty") ?? {};
  return !isatty || isatty(0) && isatty(2);
}

/** Returns whether the folder is new. One that exists is no error. */
function makeFolder(path: string, mode = 0o777): boolean {
  try {
    fs.mkdirSync(path, mode);
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST" || !fs.lstatSync(path).isDirectory()) throw error;
    return false;
  }
}

/** Returns false if `to` is a folder already, such as one that another extraction has just made. */
function renameFolder(draft: string, to: string): boolean {
  const look = (): fs.Stats | undefined => fs.lstatSync(to, { throwIfNoEntry: false });
  try {
    if (!look()) {
      fs.renameSync(draft, to);
      return true;
    }
  } catch (error) {
    if (!look()) throw withPath(error, to, draft);
  }
  if (look()?.isDirectory()) return false;
  throw inTheWay(to, "is a folder in the archive, but exists as a file or link");
}

/** Cleans up. A failure here must not hide the outcome of the extraction. */
async function tryEach(paths: readonly string[], change: (path: string) => void): Promise<void> {
  const pacer = new Pacer();
  for (const path of paths) {
    await pacer.step();
    await patiently(() => Promise.resolve(change(path))).catch(ignore);
  }
}
