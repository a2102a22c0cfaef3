import type { Entry, Reader, ZipReaderConstructorOptions } from "@zip.js/zip.js";
import { Buffer, isAscii } from "node:buffer";
import { LimitError } from "../../errors/limit_error.ts";
import { toError } from "../../errors/to_error.ts";
import { checkLimit, refuse } from "../../internal/check.ts";
import { signalOf } from "../../internal/on_abort.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { type ArchiveFile, CHUNK } from "./archive_file.ts";
import { ENTRY_SIGNATURE } from "../_format/records.ts";
import { type StoredEntry, toStoredEntry } from "./stored_entry.ts";

/** The default for the bytes that an archive may unpack to. */
export const MAX_BYTES = 16 * 1024 ** 3;

/** The checked options for reading a directory. */
export interface DirectoryOptions {
  readonly signal: AbortSignal | undefined;
  readonly maxEntries: number;
  readonly encoding: string | undefined;
}

let loading: Promise<typeof import("@zip.js/zip.js")> | undefined;

/** Loads zip.js, which is large, on first use. */
function loadZipJs(): Promise<typeof import("@zip.js/zip.js")> {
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

/** They are given per call, so a user's own zip.js is unaffected. */
function readerOptions(encoding: string | undefined): ZipReaderConstructorOptions {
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
async function readerOf(file: ArchiveFile): Promise<Reader<unknown>> {
  const reader = new (await loadZipJs()).Reader(undefined);
  reader.size = file.size;
  // A copy, since zip.js expects `slice` to make one, which a `Buffer`'s does not.
  reader.readUint8Array = async (offset, length) => {
    const bytes = new Uint8Array(
      offset < 0 ? 0 : Math.max(0, Math.min(length, file.size - offset)),
    );
    const pacer = new Pacer();
    for (let at = 0; at < bytes.length; at += CHUNK) {
      await pacer.step();
      bytes.set(await file.read(offset + at, Math.min(CHUNK, bytes.length - at)), at);
    }
    return bytes;
  };
  return reader;
}

/** Reads the entries and the comment of an archive. `onEntry` also gets zip.js's record of each. */
export async function readDirectory(
  file: ArchiveFile,
  { signal, maxEntries, encoding }: DirectoryOptions,
  onEntry?: (entry: StoredEntry, record: Entry) => void,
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
    const entry = toStoredEntry(next.value, encoding);
    entries.push(entry);
    onEntry?.(entry, next.value);
  }
  // What is left of a cut archive may end with a whole one that was stored in it.
  const trailed = reader.warnings?.some(({ reason }) => reason === zip.WARNING_APPENDED_DATA);
  if (trailed && await startsAsZip(file) && entries.every(({ offset }) => offset > 0)) {
    throw file.fault("the archive is damaged: its directory is missing or unreadable", file.size);
  }
  return { entries, comment: reader.comment };
}

/** Declared sizes can be trusted here, since unpacking stops at them. */
export function checkSizes(
  file: ArchiveFile,
  entries: readonly StoredEntry[],
  maxBytes: number,
): void {
  const bytes = entries.reduce((sum, { size }) => sum + size, 0);
  if (bytes > maxBytes) {
    const cause = `${file.label} unpacks to ${bytes} bytes, more than ${maxBytes}`;
    const details = { limit: maxBytes, option: "maxBytes" };
    throw new LimitError(`Cannot ${file.action}: ${cause}`, details);
  }
  // Entries that share their data could make a small file take any time to unpack.
  if (entries.reduce((sum, { compressedSize }) => sum + compressedSize, 0) > file.size) {
    throw file.fault("the archive is damaged: its entries overlap or are cut short");
  }
}

export function tooManyEntries(file: ArchiveFile, limit: number): LimitError {
  const message = `Cannot ${file.action}: ${file.label} has more than ${limit} entries`;
  return new LimitError(message, { limit, option: "maxEntries" });
}

/** Turns an error of zip.js's reader into one that says what is wrong with the archive. */
async function explain(file: ArchiveFile, thrown: unknown): Promise<unknown> {
  if (file.isExplained(thrown)) return thrown;
  const error = toError(thrown);
  const zip = await loadZipJs();
  let reason = `the archive is damaged: ${error.message}`;
  if (error.message === zip.ERR_ENCRYPTED_CENTRAL_DIRECTORY) {
    reason = "the archive's directory is encrypted, which is not supported";
  } else if (error.message === zip.ERR_SPLIT_ZIP_FILE) {
    reason = "the file is one part of a split archive, or is damaged";
  } else if (error.message === zip.ERR_EOCDR_NOT_FOUND || error.message === zip.ERR_BAD_FORMAT) {
    reason = await startsAsZip(file)
      ? "the archive is damaged: its directory is missing, as after an unfinished download"
      : "the file is not a zip archive, or is damaged";
  }
  return file.fault(reason, 0, error);
}

async function startsAsZip(file: ArchiveFile): Promise<boolean> {
  const start = await file.read(0, 4);
  return start.length === 4 && start.readUInt32LE() === ENTRY_SIGNATURE;
}
