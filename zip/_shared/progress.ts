import type { ZipProgress } from "../types.ts";

/** Counts bytes and entries, and tells the user's `onProgress`. */
export class Progress {
  readonly #listener: ((progress: ZipProgress) => void) | undefined;
  readonly #total: number;
  readonly #totalEntries: number;
  #finishedBytes = 0;
  #finishedEntries = 0;

  constructor(
    entries: readonly { readonly size: number }[],
    listener: ((progress: ZipProgress) => void) | undefined,
  ) {
    this.#listener = listener;
    this.#total = entries.reduce((sum, { size }) => sum + size, 0);
    this.#totalEntries = entries.length;
  }

  /** Reports that the first `bytes` of the current entry are done. */
  reach(name: string, bytes: number): void {
    const listener = this.#listener;
    listener?.({
      name,
      loaded: this.#finishedBytes + bytes,
      total: this.#total,
      loadedEntries: this.#finishedEntries,
      totalEntries: this.#totalEntries,
    });
  }

  finish(entry: { readonly name: string; readonly size: number }): void {
    this.#finishedBytes += entry.size;
    this.#finishedEntries++;
    this.reach(entry.name, 0);
  }
}
