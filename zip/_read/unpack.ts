import { Readable } from "node:stream";
import zlib from "node:zlib";
import { toError } from "../../errors/to_error.ts";
import { ignore } from "../../internal/system/ignore.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { type ArchiveFile, CHUNK } from "./archive_file.ts";
import { quote } from "../_format/names.ts";
import {
  DEFLATED,
  DEFLATED_64,
  ENTRY_SIGNATURE,
  LOCAL_HEADER_LENGTH,
  STORED,
} from "../_format/records.ts";
import type { StoredEntry } from "./stored_entry.ts";
import { inflate64 } from "./deflate64.ts";
import { type Passwords, unlock, type Unlocked } from "./unlock.ts";

/** An entry up to this size is unpacked in one synchronous call, and a larger one is streamed. */
const WHOLE = 512 * 1024;
const TOO_LONG = "holds more bytes than it declares";

const METHOD_NAMES: Readonly<Record<number, string>> = {
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "XZ",
  98: "PPMd",
};

/** Throws if the entry is compressed in a way that cannot be unpacked. */
export function checkMethod(file: ArchiveFile, { name, method, offset }: StoredEntry): void {
  if (method === STORED || method === DEFLATED || method === DEFLATED_64) return;
  const known = METHOD_NAMES[method] ?? `method ${method}`;
  throw file.fault(`${quote(name)} is compressed with ${known}, which is not supported`, offset);
}

/** Whether {@linkcode unpackWhole} can take the entry. */
function isSmall(entry: StoredEntry): boolean {
  return entry.size <= WHOLE && entry.compressedSize <= WHOLE && entry.method !== DEFLATED_64;
}

/** Gives the checked content of a small entry. */
async function unpackWhole(
  file: ArchiveFile,
  entry: StoredEntry,
  password: Uint8Array | undefined,
): Promise<Uint8Array> {
  const data = await unlock(file, entry, await findData(file, entry), password);
  let content = data.decrypt(await file.read(data.start, data.end - data.start));
  checkAuthentic(file, entry, data);
  if (entry.method === DEFLATED && content.length > 0) {
    // With room to spare, zlib needs one buffer and one pass.
    const room = entry.size + 64;
    try {
      content = zlib.inflateRawSync(content, { chunkSize: room, maxOutputLength: room });
    } catch (error) {
      throw error instanceof RangeError
        ? damaged(file, entry, TOO_LONG)
        : undecodable(file, entry, error);
    }
  }
  verify(file, entry, content.length, content.length > 0 ? zlib.crc32(content) : 0);
  return content;
}

/** Yields the content of any entry, never more than it declares, and checks it at the end. */
export async function* unpackChunks(
  file: ArchiveFile,
  entry: StoredEntry,
  passwords: Passwords,
): AsyncGenerator<Uint8Array, void, undefined> {
  checkMethod(file, entry);
  const isAmbiguous = entry.lock && passwords.length > 1;
  yield* unpack(file, entry, isAmbiguous ? await choose(file, entry, passwords) : passwords[0]);
}

/** Finds the spelling of the password that an entry was encrypted with. */
async function choose(
  file: ArchiveFile,
  entry: StoredEntry,
  passwords: Passwords,
): Promise<Uint8Array | undefined> {
  const start = await findData(file, entry);
  const passing: Uint8Array[] = [];
  for (const password of passwords) {
    await unlock(file, entry, start, password).then(() => passing.push(password), ignore);
  }
  // A wrong spelling can pass the check of one or two bytes. Then only the checksum tells.
  const pacer = new Pacer();
  for (const password of passing.slice(0, -1)) {
    try {
      for await (const _ of unpack(file, entry, password)) await pacer.step();
      return password;
    } catch {
      // The next spelling is tried.
    }
  }
  return passing.at(-1) ?? passwords[0];
}

async function* unpack(
  file: ArchiveFile,
  entry: StoredEntry,
  password: Uint8Array | undefined,
): AsyncGenerator<Uint8Array, void, undefined> {
  if (isSmall(entry)) {
    const content = await unpackWhole(file, entry, password);
    if (content.length > 0) yield content;
    return;
  }
  const data = await unlock(file, entry, await findData(file, entry), password);
  let size = 0;
  let crc = 0;
  for await (const chunk of decode(file, entry, data, password)) {
    size += chunk.length;
    if (size > entry.size) break;
    crc = zlib.crc32(chunk, crc);
    yield chunk;
  }
  verify(file, entry, size, crc);
  // zip.js decrypts Deflate64 itself, and has checked the code.
  if (!(entry.method === DEFLATED_64 && entry.lock)) checkAuthentic(file, entry, data);
}

async function* decode(
  file: ArchiveFile,
  entry: StoredEntry,
  data: Unlocked,
  password: Uint8Array | undefined,
): AsyncGenerator<Uint8Array, void, undefined> {
  try {
    if (entry.method === DEFLATED_64) yield* inflate64(file, entry, password);
    else if (entry.method === DEFLATED) yield* inflate(decrypt(file, data));
    else yield* decrypt(file, data);
  } catch (error) {
    throw file.isExplained(error) ? error : undecodable(file, entry, error);
  }
}

async function* decrypt(file: ArchiveFile, data: Unlocked): AsyncGenerator<Uint8Array> {
  for await (const bytes of file.readRange(data.start, data.end)) yield data.decrypt(bytes);
}

async function* inflate(raw: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const inflater = zlib.createInflateRaw({ chunkSize: CHUNK });
  const source = Readable.from(raw, { highWaterMark: 1 });
  source.on("error", (error) => inflater.destroy(error));
  try {
    yield* source.pipe(inflater);
  } finally {
    source.destroy();
  }
}

/** Skips the header before an entry's data, whose length the directory does not give. */
export async function findData(file: ArchiveFile, entry: StoredEntry): Promise<number> {
  const header = await file.read(entry.offset, LOCAL_HEADER_LENGTH);
  if (header.length < LOCAL_HEADER_LENGTH || header.readUInt32LE(0) !== ENTRY_SIGNATURE) {
    throw damaged(file, entry, "is not where the directory says");
  }
  const nameAndExtras = header.readUInt16LE(26) + header.readUInt16LE(28);
  const start = entry.offset + LOCAL_HEADER_LENGTH + nameAndExtras;
  if (start + entry.compressedSize > file.size) throw damaged(file, entry, "is cut short");
  return start;
}

function verify(file: ArchiveFile, entry: StoredEntry, size: number, crc: number): void {
  if (size > entry.size) throw damaged(file, entry, TOO_LONG);
  if (size < entry.size) throw damaged(file, entry, "holds fewer bytes than it declares");
  if (crc !== (entry.crc32 ?? crc)) throw damaged(file, entry, "has a wrong CRC checksum");
}

function checkAuthentic(file: ArchiveFile, entry: StoredEntry, data: Unlocked): void {
  // An entry that claims AES without being encrypted would have no check at all.
  if (data.isAuthentic ? !data.isAuthentic() : entry.crc32 === undefined) {
    throw damaged(file, entry, "has a wrong authentication code");
  }
}

function undecodable(file: ArchiveFile, entry: StoredEntry, cause: unknown): Error {
  return damaged(file, entry, `cannot be decompressed: ${toError(cause).message}`, cause);
}

function damaged(file: ArchiveFile, entry: StoredEntry, what: string, cause?: unknown): Error {
  // One wrong password in 256 passes the first check of ZipCrypto, and one in 65,536 that of AES.
  const verdict = entry.lock ? "the password is wrong, or the archive" : "the archive";
  return file.fault(`${verdict} is damaged: ${quote(entry.name)} ${what}`, entry.offset, cause);
}
