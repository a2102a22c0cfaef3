import fs from "node:fs";
import { Pacer } from "../../internal/system/pacer.ts";
import type { TreeNode } from "../_format/tree.ts";
import type { ArchiveFile } from "../_read/archive_file.ts";
import { unpackBatches } from "../_read/batches.ts";
import type { StoredEntry } from "../_read/stored_entry.ts";
import type { Passwords } from "../_read/unlock.ts";
import { unpackChunks } from "../_read/unpack.ts";
import { writeAll } from "../_shared/descriptors.ts";
import { Progress } from "../_shared/progress.ts";
import type { ZipProgress } from "../types.ts";
import type { Plan } from "./plan.ts";
import { childOf, ifSupported, inTheWay, type Place, Staging } from "./staging.ts";

interface Settings {
  readonly overwrite: boolean;
  readonly passwords: Passwords;
  readonly signal: AbortSignal | undefined;
  readonly onProgress: ((progress: ZipProgress) => void) | undefined;
}

type Places = ReadonlyMap<StoredEntry, Place>;

/** The places of what must be written, by kind. */
interface Survey {
  readonly folders: readonly [Place, StoredEntry | undefined][];
  readonly files: Places;
  readonly links: Places;
}

/** Puts a checked archive on the disk: all of it, or nothing. */
export class Extraction {
  readonly #file: ArchiveFile;
  readonly #plan: Plan;
  readonly #settings: Settings;
  readonly #pacer: Pacer;
  readonly #progress: Progress;
  readonly #staging = new Staging();
  /** The folder and mode of the last file, and whether creating it gave exactly that mode. */
  #last: { folder: Place | undefined; mode: number; isExact: boolean } | undefined;

  constructor(file: ArchiveFile, plan: Plan, settings: Settings) {
    this.#file = file;
    this.#plan = plan;
    this.#settings = settings;
    this.#pacer = new Pacer(settings.signal);
    const entries = plan.tree.nodes.map(({ entry }) => entry).filter((entry) =>
      entry !== undefined
    );
    this.#progress = new Progress(entries, settings.onProgress);
  }

  async run(dest: string): Promise<void> {
    try {
      const { folders, files, links } = await this.#survey(dest);
      for (const [place, entry] of folders) {
        await this.#pacer.step();
        if (place.draft) this.#staging.makeFolder(place, entry);
        if (entry) this.#progress.finish(entry);
      }
      await this.#writeFiles(files);
      // Links come last: where case is ignored, a link "A" would otherwise carry the file "a/b".
      for (const [entry, place] of links) {
        await this.#pacer.step();
        this.#staging.makeLink(place, this.#plan.targets.get(entry)!, entry);
        this.#progress.finish(entry);
      }
      await this.#pacer.step();
      await this.#staging.commit(this.#settings.overwrite);
    } catch (error) {
      await this.#staging.rollBack();
      throw error;
    }
  }

  /** Finds what is in the way before any entry is written. A new folder needs no look inside. */
  async #survey(dest: string): Promise<Survey> {
    const { root, nodes } = this.#plan.tree;
    const parents = new Map<TreeNode<StoredEntry>, Place>([[root, this.#staging.placeRoot(dest)]]);
    const folders: [Place, StoredEntry | undefined][] = [];
    const [files, links] = [new Map<StoredEntry, Place>(), new Map<StoredEntry, Place>()];
    for (const node of nodes) {
      await this.#pacer.step();
      const { name, entry, children } = node;
      const parent = parents.get(node.parent!)!;
      const exists = !parent.draft && this.#exists(childOf(parent.path, name), Boolean(children));
      const place = exists && children
        ? { path: childOf(parent.path, name), draft: undefined, parent }
        : this.#staging.placeIn(parent, name);
      if (children) {
        parents.set(node, place);
        folders.push([place, entry]);
      } else (entry!.kind === "link" ? links : files).set(entry!, place);
    }
    return { folders, files, links };
  }

  /** Whether something is at `path`. Throws if the entry may neither use nor replace it. */
  #exists(path: string, isFolder: boolean): boolean {
    const found = fs.lstatSync(path, { throwIfNoEntry: false });
    if (found === undefined) return false;
    if (isFolder) {
      if (found.isDirectory()) return true;
      const what = found.isSymbolicLink() ? "a link, which is never followed" : "a file";
      throw inTheWay(path, `is a folder in the archive, but exists as ${what}`);
    }
    if (found.isDirectory()) {
      throw inTheWay(path, "is a file in the archive, but exists as a folder");
    }
    if (this.#settings.overwrite) return true;
    throw inTheWay(path, 'already exists; set "overwrite" to replace it');
  }

  async #writeFiles(places: Places): Promise<void> {
    for await (const { entries, contents } of unpackBatches(this.#file, [...places.keys()])) {
      for (let index = 0; index < entries.length; index++) {
        await this.#pacer.step();
        const entry = entries[index]!;
        const place = places.get(entry)!;
        const fd = this.#staging.openFile(place, entry.mode);
        try {
          if (contents) writeAll(fd, place.path, contents[index]!);
          else await this.#stream(entry, fd, place.path);
          this.#setAttributes(fd, place, entry);
        } finally {
          fs.closeSync(fd);
        }
        this.#progress.finish(entry);
      }
    }
  }

  async #stream(entry: StoredEntry, fd: number, path: string): Promise<void> {
    let written = 0;
    for await (const chunk of unpackChunks(this.#file, entry, this.#settings.passwords)) {
      await this.#pacer.step();
      writeAll(fd, path, chunk);
      if ((written += chunk.length) < entry.size) this.#progress.reach(entry.name, written);
    }
  }

  #setAttributes(fd: number, { parent: folder }: Place, { mode, modified }: StoredEntry): void {
    if (mode !== undefined) {
      // The umask, or the folder's default ACL, may have changed the mode. It does so for all the
      // files of a folder alike, so one look serves a run of them.
      if (this.#last?.folder !== folder || this.#last?.mode !== mode) {
        this.#last = { folder, mode, isExact: (fs.fstatSync(fd).mode & 0o777) === mode };
      }
      if (!this.#last.isExact) ifSupported(() => fs.fchmodSync(fd, mode));
    }
    ifSupported(() => fs.futimesSync(fd, modified, modified));
  }
}
