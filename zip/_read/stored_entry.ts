// Parses one record of an archive's directory.

import { Buffer, isUtf8 } from "node:buffer";
import zlib from "node:zlib";
import { decode } from "../_format/code_page.ts";
import type { Kind } from "../_format/names.ts";
import {
  AES_FIELD,
  AES_METHOD,
  CENTRAL_HEADER_LENGTH,
  DESCRIPTOR_FLAG,
  DOS_FOLDER,
  ENCRYPTED_FLAG,
  field,
  type Fields,
  type Header,
  MAX_32,
  readFields,
  TYPE_BITS,
  TYPE_MASK,
  UTF8_FLAG,
  viewOf,
  ZIP64_FIELD,
} from "../_format/records.ts";
import { readTime } from "../_format/times.ts";
import type { ArchiveFile } from "./archive_file.ts";

/** Unix and macOS, whose archives hold a mode. Other systems put what they like in its place. */
const UNIX_HOSTS = [3, 19];
/** DOS, OS/2, and Windows under its three numbers. */
const DOS_HOSTS = [0, 6, 10, 11, 14];
/** Marks PKWARE's own patented scheme. */
const STRONG_ENCRYPTION_FLAG = 0x40;
const UNICODE_PATH_FIELD = 0x7075;
/** The order of the numbers in a Zip64 field. It holds only those that 32 bits could not. */
const ZIP64_NUMBERS = ["size", "compressedSize", "offset"] as const;

/** How an entry is encrypted. */
export type Lock =
  | { readonly cipher: "aes"; readonly strength: number }
  | { readonly cipher: "zipCrypto"; readonly checkByte: number }
  | { readonly cipher: "unknown" };

/** An entry of an archive that is being read. */
export interface StoredEntry {
  /** With forward slashes, and one at the end for a folder. */
  readonly name: string;
  readonly kind: Kind;
  size: number;
  readonly modified: Date;
  readonly mode: number | undefined;
  readonly lock: Lock | undefined;
  readonly method: number;
  /** The position of the local header, which the data follows. */
  offset: number;
  compressedSize: number;
  /** Unset where the authentication code of AES takes its place. */
  readonly crc32: number | undefined;
  /** The position of the entry's record in the directory. */
  readonly record: number;
}

/** The length of the record at `at`, with its name, extra fields and comment. */
export function recordLength(view: DataView, at: number): number {
  return CENTRAL_HEADER_LENGTH + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) +
    view.getUint16(at + 32, true);
}

/**
 * Parses the record at `at` in `bytes`, which `view` also shows. `record` is its position in the
 * archive. Gives `undefined` if its Zip64 field is invalid.
 */
export function toStoredEntry(
  bytes: Buffer,
  view: DataView,
  at: number,
  record: number,
  encoding: string | undefined,
): StoredEntry | undefined {
  const flags = view.getUint16(at + 8, true);
  const method = view.getUint16(at + 10, true);
  const dosTime = view.getUint32(at + 12, true);
  const crc32 = view.getUint32(at + 16, true);
  const nameStart = at + CENTRAL_HEADER_LENGTH;
  const nameEnd = nameStart + view.getUint16(at + 28, true);
  const fields = readFields(view, nameEnd, nameEnd + view.getUint16(at + 30, true));
  let name = bytes.toString("utf8", nameStart, nameEnd);
  if (!(flags & UTF8_FLAG)) {
    name = unicodeName(bytes, nameStart, nameEnd, fields) ??
      (/[^\0-\x7f]/.test(name) ? legacyName(bytes.subarray(nameStart, nameEnd), encoding) : name);
  }
  name = name.replaceAll("\\", "/");
  const host = view.getUint8(at + 5);
  const mode = UNIX_HOSTS.includes(host) ? view.getUint16(at + 40, true) : 0;
  const isFolder = name.endsWith("/") || (mode & TYPE_MASK) === TYPE_BITS.folder ||
    DOS_HOSTS.includes(host) && (view.getUint8(at + 38) & DOS_FOLDER) !== 0;
  const aes = method === AES_METHOD || flags & ENCRYPTED_FLAG ? aesOf(view, fields) : undefined;
  const entry: StoredEntry = {
    name: isFolder && !name.endsWith("/") ? `${name}/` : name,
    kind: isFolder ? "folder" : (mode & TYPE_MASK) === TYPE_BITS.link ? "link" : "file",
    size: view.getUint32(at + 24, true),
    modified: readTime(dosTime, view, fields),
    mode: permissionsOf(mode, isFolder),
    lock: flags & ENCRYPTED_FLAG ? lockOf(flags, aes?.strength, dosTime, crc32) : undefined,
    method: aes?.method ?? method,
    offset: view.getUint32(at + 42, true),
    compressedSize: view.getUint32(at + 20, true),
    crc32: aes && aes.version !== 1 ? undefined : crc32,
    record,
  };
  if (fields.has(ZIP64_FIELD) && !readZip64(entry, view, fields)) return undefined;
  if (isFolder) entry.size = 0;
  return entry;
}

/** Reads an entry's record again, in the form in which it can be written to another archive. */
export async function readHeader(file: ArchiveFile, entry: StoredEntry): Promise<Header> {
  const length = recordLength(viewOf(await file.read(entry.record, CENTRAL_HEADER_LENGTH)), 0);
  const bytes = await file.read(entry.record, length);
  const nameEnd = CENTRAL_HEADER_LENGTH + bytes.readUInt16LE(28);
  const extraEnd = nameEnd + bytes.readUInt16LE(30);
  const fields = readFields(viewOf(bytes), nameEnd, extraEnd);
  // A folder is listed with the size 0, whatever it declares.
  const size = entry.kind === "folder" ? bytes.readUInt32LE(24) % MAX_32 : entry.size;
  return {
    name: bytes.subarray(CENTRAL_HEADER_LENGTH, nameEnd),
    madeBy: bytes.readUInt16LE(4),
    version: bytes.readUInt16LE(6),
    flags: bytes.readUInt16LE(8),
    method: bytes.readUInt16LE(10),
    dosTime: bytes.readUInt32LE(12),
    crc32: bytes.readUInt32LE(16),
    compressedSize: entry.compressedSize,
    size,
    extra: Buffer.concat(
      [...fields].filter(([id]) => id !== ZIP64_FIELD)
        .map(([id, { start, end }]) => field(id, bytes.subarray(start, end))),
    ),
    attributes: bytes.readUInt32LE(38),
    textFlags: bytes.readUInt16LE(36),
    comment: bytes.subarray(extraEnd),
  };
}

/** The name in a Unicode Path field, if that is valid and was made for the record's own name. */
function unicodeName(
  bytes: Buffer,
  nameStart: number,
  nameEnd: number,
  fields: Fields,
): string | undefined {
  const range = fields.get(UNICODE_PATH_FIELD);
  if (!range || range.end - range.start <= 5 || bytes[range.start] !== 1) return undefined;
  const name = bytes.subarray(range.start + 5, range.end);
  const crc32 = zlib.crc32(bytes.subarray(nameStart, nameEnd));
  return crc32 === bytes.readUInt32LE(range.start + 1) && isUtf8(name)
    ? name.toString()
    : undefined;
}

function legacyName(name: Buffer, encoding: string | undefined): string {
  return encoding === undefined && isUtf8(name)
    ? name.toString()
    : decode(name, encoding ?? "cp437");
}

/** Drops the set-user-id, set-group-id and sticky bits: an archive may come from anyone. */
function permissionsOf(mode: number, isFolder: boolean): number | undefined {
  const permissions = mode & 0o777;
  // Node on Windows reports these for every folder. On Unix, nobody could enter it.
  if (isFolder && (permissions === 0o666 || permissions === 0o444)) return 0o755;
  return permissions || undefined;
}

function aesOf(
  view: DataView,
  fields: Fields,
): { version: number; strength: number; method: number } | undefined {
  const { start = 0, end = 0 } = fields.get(AES_FIELD) ?? {};
  if (end - start < 7) return undefined;
  const method = view.getUint16(start + 5, true);
  return { version: view.getUint8(start), strength: view.getUint8(start + 4), method };
}

function lockOf(flags: number, strength: number | undefined, dosTime: number, crc32: number): Lock {
  if (flags & STRONG_ENCRYPTION_FLAG) return { cipher: "unknown" };
  if (strength !== undefined) {
    return strength >= 1 && strength <= 3 ? { cipher: "aes", strength } : { cipher: "unknown" };
  }
  // A writer that streams does not know the checksum yet, and uses the hour and minute.
  const checkByte = flags & DESCRIPTOR_FLAG ? dosTime >>> 8 & 0xff : crc32 >>> 24;
  return { cipher: "zipCrypto", checkByte };
}

/** Sets the entry's numbers of 64 bits. Returns whether the field holds them all. */
function readZip64(entry: StoredEntry, view: DataView, fields: Fields): boolean {
  let { start, end } = fields.get(ZIP64_FIELD)!;
  for (const key of ZIP64_NUMBERS) {
    if (entry[key] !== MAX_32) continue;
    if (start + 8 > end) return false;
    entry[key] = Number(view.getBigUint64(start, true));
    if (!Number.isSafeInteger(entry[key])) return false;
    start += 8;
  }
  return true;
}
