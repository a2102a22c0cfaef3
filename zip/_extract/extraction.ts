import { lstatSync } from "node:fs";
import { sep } from "node:path";
import { tempBeside } from "../../internal/system/beside.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import type { ArchiveFile } from "../_read/archive_file.ts";
import type { Plan } from "./plan.ts";
import { Progress } from "../_shared/progress.ts";
import { inTheWay, Staging } from "./staging.ts";
import type { StoredEntry } from "../_read/stored_entry.ts";
import type { TreeNode } from "../_format/tree.ts";
import { isSmall, unpackChunks, unpackWhole } from "../_read/unpack.ts";
import type { ZipProgress } from "../types.ts";

interface Settings {
  readonly overwrite: boolean;
  readonly password: string | undefined;
  readonly signal: AbortSignal | undefined;
  readonly onProgress: ((progress: ZipProgress) => void) | undefined;
}

/** Where a node goes, and whether something is there already. */
interface Place {
  readonly path: string;
  readonly taken: boolean;
}

type Places = Map<TreeNode<StoredEntry>, Place>;

/** Puts a checked archive on the disk: all of it, or nothing. */
export class Extraction {
  readonly #file: ArchiveFile;
  readonly #plan: Plan;
  readonly #overwrite: boolean;
  readonly #password: string | undefined;
  readonly #pacer: Pacer;
  readonly #progress: Progress;
  readonly #staging = new Staging();

  constructor(file: ArchiveFile, plan: Plan, settings: Settings) {
    const { overwrite, password, signal, onProgress } = settings;
    this.#file = file;
    this.#plan = plan;
    this.#overwrite = overwrite;
    this.#password = password;
    this.#pacer = new Pacer(signal);
    this.#progress = new Progress(plan.tree.nodes.flatMap(({ entry }) => entry ?? []), onProgress);
  }

  async run(dest: string): Promise<void> {
    const { nodes } = this.#plan.tree;
    const isLink = ({ entry }: TreeNode<StoredEntry>): boolean => entry?.kind === "link";
    try {
      const places = await this.#survey(dest);
      // Links come last: where case is ignored, a link "A" would otherwise carry the file "a/b".
      for (const node of [...nodes.filter((node) => !isLink(node)), ...nodes.filter(isLink)]) {
        await this.#pacer.step();
        await this.#write(node, places.get(node)!);
        if (node.entry) this.#progress.finish(node.entry);
      }
      await this.#pacer.step();
      await this.#staging.commit();
    } catch (error) {
      await this.#staging.rollBack();
      throw error;
    }
  }

  /** Finds what is in the way before any entry is written. A new folder needs no look inside. */
  async #survey(dest: string): Promise<Places> {
    const { root, nodes } = this.#plan.tree;
    const path = dest.endsWith(sep) ? dest.slice(0, -1) : dest;
    const places: Places = new Map([[root, { path, taken: !this.#staging.makeRoot(dest) }]]);
    for (const node of nodes) {
      await this.#pacer.step();
      const parent = places.get(node.parent!)!;
      const path = parent.path + sep + node.name;
      const taken = parent.taken && this.#isTaken(path, node.children !== undefined);
      places.set(node, { path, taken });
    }
    return places;
  }

  #isTaken(path: string, byFolder: boolean): boolean {
    const found = lstatSync(path, { throwIfNoEntry: false });
    if (found === undefined) return false;
    if (byFolder) {
      if (found.isDirectory()) return true;
      const what = found.isSymbolicLink() ? "a link, which is never followed" : "a file";
      throw inTheWay(path, `is a folder in the archive, but exists as ${what}`);
    }
    if (found.isDirectory()) {
      throw inTheWay(path, "is a file in the archive, but exists as a folder");
    }
    if (!this.#overwrite) throw inTheWay(path, 'already exists; set "overwrite" to replace it');
    return true;
  }

  #write({ entry, children }: TreeNode<StoredEntry>, place: Place): Promise<void> | void {
    const { path, taken } = place;
    if (children || !entry) return taken ? undefined : this.#staging.makeFolder(path, entry);
    const at = taken ? this.#staging.replace(path) : path;
    if (entry.kind === "link") {
      return this.#staging.createLink(at, this.#plan.targets.get(entry)!, entry);
    }
    return isSmall(entry) ? this.#writeWhole(entry, at, path) : this.#stream(entry, at, path);
  }

  async #writeWhole(entry: StoredEntry, at: string, path: string): Promise<void> {
    const content = await unpackWhole(this.#file, entry, this.#password);
    const output = this.#staging.createFile(at, path, entry.mode);
    try {
      output.write(content);
      output.setAttributes(entry);
    } finally {
      output.close();
    }
  }

  /** Writes under a temporary name, so that not even a kill leaves part of a file under its own. */
  async #stream(entry: StoredEntry, at: string, path: string): Promise<void> {
    const temp = at === path ? tempBeside(path) : at;
    const output = this.#staging.createFile(temp, path, entry.mode);
    try {
      let written = 0;
      for await (const chunk of unpackChunks(this.#file, entry, this.#password)) {
        await this.#pacer.step();
        output.write(chunk);
        this.#progress.reach(entry.name, written += chunk.length);
      }
      output.setAttributes(entry);
    } finally {
      output.close();
    }
    if (at === path) await this.#staging.publish(temp, path);
  }
}
