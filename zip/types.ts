/** How far {@linkcode createZip} or {@linkcode extractZip} has come. */
export interface ZipProgress {
  /** The entry that is being worked on, or has just been finished. */
  readonly name: string;
  /** The uncompressed bytes that are done. It never falls, and ends at `total`. */
  readonly loaded: number;
  /** The uncompressed bytes of all the entries to add or extract. */
  readonly total: number;
  /** The number of entries that are done. */
  readonly loadedEntries: number;
  /** The number of entries to add or extract, folders and links included. */
  readonly totalEntries: number;
}
