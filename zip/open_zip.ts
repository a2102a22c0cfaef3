/**
 * Reads single entries of a zip archive.
 *
 * @module
 */

import { decodeText } from "../encoding/decode_text.ts";
import { LimitError } from "../errors/limit_error.ts";
import { checkLimit, checkString } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { Pacer } from "../internal/system/pacer.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import { spellings } from "./_format/code_page.ts";
import { quote } from "./_format/names.ts";
import type { ArchiveFile } from "./_read/archive_file.ts";
import { checkSizes, readDirectory } from "./_read/directory.ts";
import { checkReadOptions, MAX_BYTES } from "./_read/options.ts";
import { openArchive, toOrigin } from "./_read/origin.ts";
import type { StoredEntry } from "./_read/stored_entry.ts";
import type { Passwords } from "./_read/unlock.ts";
import { unpackChunks } from "./_read/unpack.ts";
import { toZipEntries } from "./_shared/filter.ts";
import { checkPassword } from "./_shared/options.ts";
import { toStream } from "./_shared/to_stream.ts";
import type { ListZipOptions, ZipEntry } from "./list_zip.ts";
import type { ZipSource, ZipStreamSource } from "./types.ts";

const ACTION = "read a zip";
/** Enough for a header and a tiny entry. More would be wasted, as entries are read in any order. */
const READ_AHEAD = 4096;

/** Options for {@linkcode openZip}. Its `signal` covers the opening only. */
export interface OpenZipOptions extends ListZipOptions {
  /** Decrypts entries in AES or ZipCrypto. It is checked when one is read. */
  password?: string | undefined;
  /**
   * The most bytes that all entries together may unpack to.
   *
   * @default {16 * 1024 ** 3}
   */
  maxBytes?: number | undefined;
}

/** Options for {@linkcode ZipArchive.read}. */
export interface ZipReadOptions {
  /**
   * The greatest size of the entry. Stream a larger one.
   *
   * @default {500 * 1024 ** 2}
   */
  maxBytes?: number | undefined;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** Options for {@linkcode ZipArchive.readText}. */
export interface ZipReadTextOptions extends ZipReadOptions {
  /**
   * The encoding of text that has no byte-order mark, such as `"windows-1252"`.
   *
   * @default {UTF-8, or UTF-16 where the pattern of NUL bytes shows it}
   */
  encoding?: string | undefined;
}

/**
 * An open archive. An entry is asked for by its name in `entries`; of several with one name, the last
 * counts. A link gives its target. A name that is missing or a folder's is a `RangeError`, with the
 * `code` `ENOENT` or `EISDIR`. Any number of reads may run at once.
 */
export interface ZipArchive extends Disposable, AsyncDisposable {
  /** The entries, in their stored order. Do not use a name as a path unchecked. */
  readonly entries: readonly ZipEntry[];
  /**
   * Gives the content of an entry, once it has passed its checksum.
   *
   * @throws {ParseError} If the entry is damaged, or the password is wrong or missing.
   * @throws {LimitError} If the entry is over `maxBytes`.
   */
  read(name: string, options?: ZipReadOptions): Promise<Uint8Array<ArrayBuffer>>;
  /**
   * Gives the content as text, without its byte-order mark.
   *
   * @throws {ParseError} As `read` does, and for a byte that is invalid in the encoding.
   * @throws {LimitError} If the entry is over `maxBytes`.
   */
  readText(name: string, options?: ZipReadTextOptions): Promise<string>;
  /**
   * Streams the content. Damage may show only at the end, so trust nothing until then.
   *
   * @throws {RangeError} If no file or link has this name.
   */
  stream(name: string, options?: { signal?: AbortSignal | undefined }): ReadableStream<Uint8Array>;
  /** Closes the file. Reads and streams that are under way fail. */
  close(): void;
}

/**
 * Opens a zip archive to read single entries, from a file, bytes, a `Blob` or a stream.
 *
 * Only the directory is read at first, and then only the entries that are asked for. A stream is
 * copied to a temporary file first, which `close` removes.
 *
 * Requires `allow-read` for a path. A stream also needs `allow-env` for `TMPDIR`, and
 * `allow-read` and `allow-write` for the temporary folder.
 *
 * @example
 * ```ts
 * import { openZip, zipBytes } from "@haversack/util/zip";
 * import assert from "node:assert/strict";
 *
 * const password = "correct horse";
 * const upload = await zipBytes([{ name: "manifest.json", data: '{"id": 7}' }], { password });
 *
 * using archive = await openZip(upload, { password, maxBytes: 50_000_000 });
 * assert.deepEqual(archive.entries.map(({ name }) => name), ["manifest.json"]);
 * assert.equal(await archive.readText("manifest.json"), '{"id": 7}');
 * ```
 *
 * @param source The archive. It must not change while it is open.
 * @param options The password, the limits, and the encoding of names.
 * @returns The archive, which must be closed.
 * @throws {ParseError} If it is not a zip archive, or its directory is damaged. A read throws one for
 * a damaged entry, and for a wrong or missing password.
 * @throws {LimitError} If it is over `maxBytes`, `maxEntries` or `maxArchiveBytes`.
 * @throws {TypeError | RangeError} If an argument or an option is invalid.
 */
export function openZip(
  source: ZipSource | ZipStreamSource,
  options?: OpenZipOptions,
): Promise<ZipArchive>;
/**
 * Opens a zip archive in a file, bytes or a `Blob`.
 *
 * @ignore
 */
export function openZip(source: ZipSource, options?: OpenZipOptions): Promise<ZipArchive>;
export async function openZip(
  source: ZipSource | ZipStreamSource,
  options: OpenZipOptions = {},
): Promise<ZipArchive> {
  const origin = toOrigin(ACTION, "source", source);
  const checked = checkReadOptions(ACTION, options);
  const { password, maxBytes = MAX_BYTES } = options;
  checkPassword(ACTION, password);
  checkLimit(ACTION, "maxBytes", maxBytes, 0);

  const file = await openArchive(ACTION, origin, checked, READ_AHEAD);
  try {
    const { entries } = await readDirectory(file, checked);
    checkSizes(file, entries, maxBytes);
    const byName = new Map<string, StoredEntry>();
    const pacer = new Pacer(checked.signal);
    for (const entry of entries) {
      await pacer.step();
      byName.set(entry.name, entry);
    }
    const listed = await toZipEntries(entries, checked.signal);
    return toArchive(file, listed, byName, spellings(password, checked.encoding));
  } catch (error) {
    file.close();
    throw error;
  }
}

function toArchive(
  file: ArchiveFile,
  entries: readonly ZipEntry[],
  byName: ReadonlyMap<string, StoredEntry>,
  passwords: Passwords,
): ZipArchive {
  const closed = new AbortController();
  // Shared, so that a loop of small reads gives the event loop its turns too.
  const pacer = new Pacer(closed.signal);

  function find(name: string): StoredEntry {
    checkString(ACTION, "name", name);
    closed.signal.throwIfAborted();
    const entry = byName.get(name) ?? byName.get(`${name}/`);
    if (entry && entry.kind !== "folder") return entry;
    const [code, what] = entry ? ["EISDIR", "is a folder in"] : ["ENOENT", "is not in"];
    const message = `Cannot ${ACTION}: the entry ${quote(name)} ${what} ${file.label}`;
    throw Object.assign(new RangeError(message), { code });
  }

  async function* unpack(entry: StoredEntry, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    signal?.throwIfAborted();
    try {
      for await (const chunk of unpackChunks(file, entry, passwords)) {
        await pacer.step();
        signal?.throwIfAborted();
        yield chunk;
      }
    } catch (error) {
      // A closed file reads as a damaged one.
      throw closed.signal.reason ?? error;
    }
  }

  const read: ZipArchive["read"] = async (name, options = {}) => {
    const signal = signalOf(ACTION, options);
    const { maxBytes = 500 * 1024 ** 2 } = options;
    checkLimit(ACTION, "maxBytes", maxBytes, 0);
    const entry = find(name);
    if (entry.size > maxBytes) {
      const cause = `${quote(name)} unpacks to ${entry.size} bytes, more than ${maxBytes}`;
      throw new LimitError(`Cannot ${ACTION}: ${cause}`, { limit: maxBytes, option: "maxBytes" });
    }
    const bytes = new Uint8Array(entry.size);
    let filled = 0;
    for await (const chunk of unpack(entry, signal)) {
      bytes.set(chunk, filled);
      filled += chunk.length;
    }
    return bytes;
  };

  function close(): void {
    closed.abort(new Error(`Cannot ${ACTION}: ${file.label} has been closed`));
    file.close();
  }

  return {
    entries,
    read,
    async readText(name, options = {}): Promise<string> {
      signalOf(ACTION, options);
      const encoding = toEncoding(ACTION, options.encoding);
      return decodeText(await read(name, options), { encoding, file: name });
    },
    stream(name, options = {}): ReadableStream<Uint8Array> {
      const signal = signalOf(ACTION, options);
      const entry = find(name);
      return toStream(async function* (stopped) {
        // A chunk may be a part of the caller's own bytes, or of what another read is given.
        for await (const chunk of unpack(entry, stopped)) yield new Uint8Array(chunk);
      }, signal);
    },
    close,
    [Symbol.dispose]: close,
    [Symbol.asyncDispose]: () => Promise.resolve(close()),
  };
}
