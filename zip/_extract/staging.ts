import fs from "node:fs";
import { dirname } from "node:path";
import { tempBeside } from "../../internal/system/beside.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { patiently } from "../../internal/system/patient.ts";
import {
  codeOf,
  ignoreUnsupported,
  systemError,
  withPath,
} from "../../internal/system/system_error.ts";
import { quote } from "../_format/names.ts";

interface Attributes {
  readonly mode: number | undefined;
  readonly modified: Date;
}

/** The error for something in the destination that an entry may not replace. */
export function inTheWay(path: string, why: string): Error {
  return systemError("EEXIST", `Cannot extract a zip: ${quote(path)} ${why}`, path);
}

/** A file that is being written. */
export class OutputFile {
  readonly #fd: number;
  readonly #path: string;

  constructor(fd: number, path: string) {
    this.#fd = fd;
    this.#path = path;
  }

  write(bytes: Uint8Array): void {
    try {
      for (let at = 0; at < bytes.length;) {
        at += fs.writeSync(this.#fd, bytes, at, bytes.length - at);
      }
    } catch (error) {
      throw withPath(error, this.#path);
    }
  }

  setAttributes({ mode, modified }: Attributes): void {
    // The mode that the file was opened with has been through the umask.
    if (mode !== undefined) ifSupported(() => fs.fchmodSync(this.#fd, mode));
    ifSupported(() => fs.futimesSync(this.#fd, modified, modified));
  }

  close(): void {
    fs.closeSync(this.#fd);
  }
}

/**
 * The changes of one extraction. Until `commit` they only add to the destination, so `rollBack`
 * can undo them all. Every file is created anew, so none is written through a link.
 */
export class Staging {
  readonly #files: string[] = [];
  /** Parents come before their children. */
  readonly #folders: { path: string; attributes: Attributes | undefined }[] = [];
  readonly #replacements: { temp: string; path: string }[] = [];

  /** Makes the destination and the missing folders above it. Returns whether it was missing. */
  makeRoot(path: string): boolean {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return false;
    try {
      this.makeFolder(path);
    } catch (error) {
      if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
      this.makeRoot(dirname(path));
      this.makeFolder(path);
    }
    return true;
  }

  makeFolder(path: string, attributes?: Attributes): void {
    try {
      // Until it is filled, even a read-only folder must let its owner in.
      fs.mkdirSync(path, (attributes?.mode ?? 0o777) | 0o700);
      this.#folders.push({ path, attributes });
    } catch (error) {
      // Another extraction may have made it, or this one, where "a" and "A" are the same.
      if (codeOf(error) !== "EEXIST" || !fs.lstatSync(path).isDirectory()) throw error;
    }
  }

  /** Gives the path at which to create what will take the place of `path` on `commit`. */
  replace(path: string): string {
    const temp = tempBeside(path);
    this.#replacements.push({ temp, path });
    return temp;
  }

  /** Creates a file at `at`, which stands for `path` in errors. */
  createFile(at: string, path: string, mode: number | undefined): OutputFile {
    try {
      const fd = fs.openSync(at, "wx", mode ?? 0o666);
      this.#files.push(at);
      return new OutputFile(fd, path);
    } catch (error) {
      throw withPath(error, path, at);
    }
  }

  /** Gives a finished file its real name, which must be free. */
  async publish(temp: string, path: string): Promise<void> {
    if (fs.lstatSync(path, { throwIfNoEntry: false })) throw inTheWay(path, "already exists");
    await rename(temp, path);
    this.#files.push(path);
  }

  createLink(at: string, target: string, { modified }: Attributes): void {
    fs.symlinkSync(target, at);
    this.#files.push(at);
    ifSupported(() => fs.lutimesSync(at, modified, modified));
  }

  /** Replaces the old files, and then sets what adding files would disturb or be stopped by. */
  async commit(): Promise<void> {
    const pacer = new Pacer();
    for (const { temp, path } of this.#replacements) {
      await pacer.step();
      await rename(temp, path);
    }
    for (const { path, attributes } of this.#folders.toReversed()) {
      if (attributes === undefined) continue;
      await pacer.step();
      const { mode, modified } = attributes;
      ifSupported(() => fs.utimesSync(path, modified, modified));
      if (mode !== undefined) ifSupported(() => fs.chmodSync(path, mode));
    }
  }

  /** Removes all that was added. A folder stays if someone else has put something in it. */
  async rollBack(): Promise<void> {
    const pacer = new Pacer();
    const folders = this.#folders.map(({ path }) => path).reverse();
    const steps = [[fs.unlinkSync, this.#files], [fs.rmdirSync, folders]] as const;
    for (const [remove, paths] of steps) {
      for (const path of paths) {
        await pacer.step();
        try {
          await change(() => remove(path));
        } catch {
          // The error that stopped the extraction is the one to report.
        }
      }
    }
  }
}

/** Each try is synchronous, which is quicker for many files, but the pauses between are not. */
function change(attempt: () => void): Promise<void> {
  return patiently(() => Promise.resolve(attempt()));
}

async function rename(temp: string, path: string): Promise<void> {
  try {
    await change(() => fs.renameSync(temp, path));
  } catch (error) {
    throw withPath(error, path, temp);
  }
}

function ifSupported(change: () => void): void {
  try {
    change();
  } catch (error) {
    ignoreUnsupported(error);
  }
}
