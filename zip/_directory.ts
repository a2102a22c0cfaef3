import type { Entry, FileEntry, Reader, ZipReaderConstructorOptions } from "@zip.js/zip.js";
import { Buffer, isAscii } from "node:buffer";
import { LimitError } from "../errors/limit_error.ts";
import { toError } from "../errors/to_error.ts";
import { checkLimit, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import type { ArchiveFile } from "./_archive_file.ts";
import { type Kind, quote } from "./_names.ts";
import { Pacer } from "./_pacer.ts";

export const STORED = 0;
export const DEFLATED = 8;
export const DEFLATED_64 = 9;
/** "PK\x03\x04", with which the data of each entry starts. */
export const ENTRY_SIGNATURE = 0x04034b50;

/** The systems, Unix and macOS, whose archives hold permission bits. */
const UNIX_HOSTS = [3, 19];

/** What is kept of an entry: zip.js's own record has some seventy fields. */
export interface StoredEntry {
  /** With forward slashes, and one at the end for a folder. */
  readonly name: string;
  readonly kind: Kind;
  readonly size: number;
  readonly modified: Date;
  readonly mode: number | undefined;
  readonly encrypted: boolean;
  readonly method: number;
  readonly offset: number;
  readonly compressedSize: number;
  readonly crc32: number | undefined;
  /** Set for Deflate64, which Windows uses for huge files, and only zip.js can unpack. */
  readonly getData: FileEntry["getData"] | undefined;
}

/** The checked options for reading a directory. */
export interface DirectoryOptions {
  readonly signal: AbortSignal | undefined;
  readonly maxEntries: number;
  readonly encoding: string | undefined;
}

let loading: Promise<typeof import("@zip.js/zip.js")> | undefined;

/** Loads zip.js, which is large, on first use. */
export function loadZipJs(): Promise<typeof import("@zip.js/zip.js")> {
  return loading ??= import("@zip.js/zip.js");
}

export function checkDirectoryOptions(
  action: string,
  options: { [K in keyof DirectoryOptions]?: DirectoryOptions[K] | undefined },
): DirectoryOptions {
  const signal = signalOf(action, options);
  const { maxEntries = 1_000_000, encoding } = options;
  checkLimit(action, "maxEntries", maxEntries, 0);
  if (encoding !== undefined && !isEncoding(encoding)) {
    refuse(action, "encoding", 'the name of an encoding, such as "shift_jis"', encoding, "string");
  }
  return { signal, maxEntries, encoding };
}

function isEncoding(label: string): boolean {
  try {
    return label.toLowerCase() === "cp437" || Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** The options of every zip.js reader. They are given per call, so a user's zip.js is unaffected. */
export function readerOptions(encoding?: string): ZipReaderConstructorOptions {
  return {
    useWebWorkers: false,
    // Names are checked where they are used, so that an unsafe archive can still be listed.
    filenameValidation: "tolerant",
    ...encoding === undefined ? {} : { filenameEncoding: encoding },
    // As CP437, a tab or the return in macOS's "Icon\r" would become a glyph.
    decodeText: (bytes) => isAscii(bytes) ? Buffer.from(bytes).toString("latin1") : undefined,
  };
}

/** The archive as zip.js reads it. */
export async function readerOf(file: ArchiveFile): Promise<Reader<unknown>> {
  const reader = new (await loadZipJs()).Reader(undefined);
  reader.size = file.size;
  // zip.js expects `slice` to copy, which a `Buffer`'s does not.
  reader.readUint8Array = (offset, length) => new Uint8Array(file.read(offset, length));
  return reader;
}

/** Reads the entries and the comment of an archive. */
export async function readDirectory(
  file: ArchiveFile,
  { signal, maxEntries, encoding }: DirectoryOptions,
): Promise<{ entries: StoredEntry[]; comment: Uint8Array }> {
  const zip = await loadZipJs();
  const reader = new zip.ZipReader(await readerOf(file), readerOptions(encoding));
  const pacer = new Pacer(signal);
  const entries: StoredEntry[] = [];
  const listing = reader.getEntriesGenerator();
  while (true) {
    await pacer.step();
    const next = await listing.next().catch(async (error) => {
      throw await explain(file, error);
    });
    if (next.done) break;
    if (entries.length === maxEntries) throw tooManyEntries(file, maxEntries);
    entries.push(toStoredEntry(next.value));
  }
  // What is left of a cut archive may end with a whole one that was stored in it.
  const trailed = reader.warnings?.some(({ reason }) => reason === zip.WARNING_APPENDED_DATA);
  if (trailed && startsAsZip(file) && entries.every(({ offset }) => offset > 0)) {
    throw file.fault("the archive is damaged: its directory is missing or unreadable", file.size);
  }
  return { entries, comment: reader.comment };
}

function toStoredEntry(entry: Entry): StoredEntry {
  const name = entry.filename.replaceAll("\\", "/");
  const isFolder = entry.directory || name.endsWith("/");
  const hasMode = UNIX_HOSTS.includes(entry.versionMadeBy >> 8);
  return {
    name: isFolder && !name.endsWith("/") ? `${name}/` : name,
    kind: isFolder ? "folder" : entry.symlink ? "link" : "file",
    size: isFolder ? 0 : entry.uncompressedSize,
    modified: entry.lastModDate,
    // Set-user-id and its kin are dropped: an archive may come from anyone.
    mode: hasMode && (entry.externalFileAttributes >>> 16) & 0o777 || undefined,
    encrypted: entry.encrypted,
    method: entry.compressionMethod,
    offset: entry.offset,
    compressedSize: entry.compressedSize,
    crc32: entry.crc32,
    getData: !entry.directory && entry.compressionMethod === DEFLATED_64
      ? entry.getData
      : undefined,
  };
}

export function tooManyEntries(file: ArchiveFile, limit: number): LimitError {
  const message = `Cannot ${file.action}: ${quote(file.path)} has more than ${limit} entries`;
  return new LimitError(message, { limit, option: "maxEntries" });
}

/** Throws if the entry needs a password. */
export function checkNotEncrypted(file: ArchiveFile, entry: StoredEntry): void {
  if (entry.encrypted) {
    const reason = `${quote(entry.name)} is encrypted, and passwords are not supported`;
    throw file.fault(reason, entry.offset);
  }
}

/** Turns an error of zip.js's reader into one that says what is wrong with the archive. */
export async function explain(file: ArchiveFile, thrown: unknown): Promise<unknown> {
  const error = toError(thrown);
  if ("path" in error) return error;
  const zip = await loadZipJs();
  let reason = `the archive is damaged: ${error.message}`;
  if (error.message === zip.ERR_ENCRYPTED_CENTRAL_DIRECTORY) {
    reason = "the archive is encrypted, and passwords are not supported";
  } else if (error.message === zip.ERR_SPLIT_ZIP_FILE) {
    reason = "the file is one part of a split archive, or is damaged";
  } else if (error.message === zip.ERR_EOCDR_NOT_FOUND || error.message === zip.ERR_BAD_FORMAT) {
    reason = startsAsZip(file)
      ? "the archive is damaged: its directory is missing, as after an unfinished download"
      : "the file is not a zip archive, or is damaged";
  }
  return file.fault(reason, 0, error);
}

function startsAsZip(file: ArchiveFile): boolean {
  const start = file.read(0, 4);
  return start.length === 4 && start.readUInt32LE() === ENTRY_SIGNATURE;
}
