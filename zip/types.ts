/**
 * The types that the zip functions share.
 *
 * @module
 */

import type { ZipEntry } from "./_shared/zip_entry.ts";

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

/** An archive to read: its path, its bytes, or a `Blob` of less than 4 GiB, such as an upload. */
export type ZipSource = string | URL | Uint8Array | Blob;

/**
 * An archive that arrives as a stream of bytes, such as the body of a request or a Node stream.
 *
 * The readers copy it to a private temporary file, of at most `maxArchiveBytes`, and always remove
 * that file. If they fail while they read the stream, they cancel it.
 */
export type ZipStreamSource = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Chooses the entries to add or extract. If it throws, the work fails. */
export type ZipFilter = (entry: ZipEntry) => boolean | Promise<boolean>;

/** A file, folder or link for {@linkcode zipStream} and {@linkcode zipBytes}. */
export interface ZipInput {
  /** The path in the archive, with forward slashes. One at the end makes a folder. */
  readonly name: string;
  /** The content, or a link's target. Text is written as UTF-8. Only a folder has none. */
  readonly data?:
    | string
    | Uint8Array
    | Blob
    | ReadableStream<string | Uint8Array>
    | AsyncIterable<string | Uint8Array>
    | undefined;
  /**
   * The time of the last change, which is kept to the second.
   *
   * @default {Date.now()}
   */
  readonly modified?: Date | number | undefined;
  /**
   * The permissions, or a whole mode as `lstat` gives it: `0o120777` makes a link.
   *
   * @default {0o644, or 0o755 for a folder}
   */
  readonly mode?: number | undefined;
}
