import { type Dirent, readdir, readdirSync } from "node:fs";
import { sep } from "node:path";
import process from "node:process";

/** A folder to list, and what reading it gave. */
export interface Folder {
  readonly path: string;
  /** Whether the way here leads through a link. */
  readonly linked: boolean;
  isAsked: boolean;
  isRead: boolean;
  /** Sorted by name. Unset if reading failed. */
  entries: Dirent[] | undefined;
  error: unknown;
  /** The subfolders to enter, but for links, in the order of `entries`. */
  children: Folder[] | undefined;
  next: Folder | undefined;
}

/** Describes a folder that is yet to be read. */
export function toFolder(path: string, linked: boolean): Folder {
  return {
    path,
    linked,
    isAsked: false,
    isRead: false,
    entries: undefined,
    error: undefined,
    children: undefined,
    next: undefined,
  };
}

/** What goes before a name to give its path in the folder `path`. */
export function toPrefix(path: string): string {
  if (path === "." || path === `.${sep}`) return "";
  return path.endsWith(sep) || path.endsWith("/") ? path : path + sep;
}

/**
 * The folders that wait to be listed, of which the first few are being read. It uses callbacks,
 * since for a small folder the promises would cost more than the reading.
 */
export class FolderQueue {
  /**
   * Deno's asynchronous `readdir` takes twice as long on the main thread as its synchronous one. So
   * there, nothing is read ahead, and `take` reads. Callers must pace their calls of it.
   */
  readonly #readsOnTake = "deno" in process.versions;
  readonly #window: number;
  readonly #signal: AbortSignal | undefined;
  readonly #onRead: (folder: Folder) => void;
  #first: Folder | undefined;
  #last: Folder | undefined;
  #firstUnasked: Folder | undefined;
  /** How many of the queued folders have been asked for, and how many of those are to come. */
  #asked = 0;
  #reading = 0;
  #isClosed = false;
  #wake: (() => void) | undefined;

  /** `window` is how many folders are read ahead of the one being listed. */
  constructor(window: number, signal: AbortSignal | undefined, onRead: (folder: Folder) => void) {
    this.#window = this.#readsOnTake ? 0 : window;
    this.#signal = signal;
    this.#onRead = onRead;
  }

  get isEmpty(): boolean {
    return this.#first === undefined;
  }

  add(folder: Folder): Folder {
    if (this.#first) this.#last!.next = folder;
    else this.#first = folder;
    if (!this.#readsOnTake) this.#firstUnasked ??= folder;
    return this.#last = folder;
  }

  /** Removes the first folder, if it has been read. */
  take(): Folder | undefined {
    this.#signal?.throwIfAborted();
    const folder = this.#first;
    if (folder && this.#readsOnTake) this.#read(folder);
    if (!folder?.isRead) return undefined;
    this.#first = folder.next;
    // Whoever keeps a folder must not keep all the later ones alive.
    folder.next = undefined;
    this.#asked--;
    return folder;
  }

  readAhead(): void {
    this.#signal?.throwIfAborted();
    for (; this.#firstUnasked && this.#asked < this.#window; this.#asked++) {
      this.#read(this.#firstUnasked);
      this.#firstUnasked = this.#firstUnasked.next;
    }
  }

  /** Starts to read a folder that will be added later, unless enough reads are under way. */
  readEarly(folder: Folder): void {
    if (this.#reading < this.#window && !this.#isClosed) this.#read(folder);
  }

  /** Waits until the first folder has been read, if need be. */
  ready(): Promise<void> | undefined {
    this.readAhead();
    return this.#first!.isRead ? undefined : new Promise((resolve) => this.#wake = resolve);
  }

  /** Waits for the reads that are under way. */
  async close(): Promise<void> {
    this.#isClosed = true;
    if (this.#reading === 0) return;
    this.#first = undefined;
    await new Promise<void>((resolve) => this.#wake = resolve);
  }

  #read(folder: Folder): void {
    if (folder.isAsked) return;
    folder.isAsked = true;
    this.#reading++;
    const done = (error: unknown, entries?: Dirent[]): void => this.#settle(folder, error, entries);
    try {
      this.#signal?.throwIfAborted();
      if (this.#readsOnTake) done(undefined, readdirSync(folder.path, { withFileTypes: true }));
      else readdir(folder.path, { withFileTypes: true }, done);
    } catch (error) {
      done(error);
    }
  }

  #settle(folder: Folder, error: unknown, entries?: Dirent[]): void {
    folder.isRead = true;
    folder.entries = entries && sortByName(entries);
    folder.error = error;
    if (entries) this.#onRead(folder);
    if (--this.#reading > 0 && folder !== this.#first) return;
    this.#wake?.();
    this.#wake = undefined;
  }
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
