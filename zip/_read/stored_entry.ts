import type { Entry, FileEntry } from "@zip.js/zip.js";
import { isUtf8 } from "node:buffer";
import type { Kind } from "../_format/names.ts";
import {
  DEFLATED_64,
  DESCRIPTOR_FLAG,
  DOS_FOLDER,
  TYPE_BITS,
  TYPE_MASK,
} from "../_format/records.ts";
import { unwrapTime } from "../_format/times.ts";

/** Unix and macOS, whose archives hold a mode. Other systems put what they like in its place. */
const UNIX_HOSTS = [3, 19];
/** DOS, OS/2, and Windows under its three numbers. */
const DOS_HOSTS = [0, 6, 10, 11, 14];
/** Marks PKWARE's own patented scheme. */
const STRONG_ENCRYPTION_FLAG = 0x40;
const UNICODE_PATH_FIELD = 0x7075;
const CP437 = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0";

/** How an entry is encrypted. */
export type Lock =
  | { readonly cipher: "aes"; readonly strength: number }
  | { readonly cipher: "zipCrypto"; readonly checkByte: number }
  | { readonly cipher: "unknown" };

/** What is kept of an entry: zip.js's own record has some seventy fields. */
export interface StoredEntry {
  /** With forward slashes, and one at the end for a folder. */
  readonly name: string;
  readonly kind: Kind;
  readonly size: number;
  readonly modified: Date;
  readonly mode: number | undefined;
  readonly lock: Lock | undefined;
  readonly method: number;
  readonly offset: number;
  readonly compressedSize: number;
  /** Unset where the authentication code of AES takes its place. */
  readonly crc32: number | undefined;
  /** Set for Deflate64, which Windows uses for huge files, and only zip.js can unpack. */
  readonly getData: FileEntry["getData"] | undefined;
}

export function toStoredEntry(entry: Entry, encoding: string | undefined): StoredEntry {
  const name = nameOf(entry, encoding).replaceAll("\\", "/");
  const host = entry.versionMadeBy >> 8;
  const mode = UNIX_HOSTS.includes(host) ? entry.externalFileAttributes >>> 16 : 0;
  const isFolder = name.endsWith("/") || (mode & TYPE_MASK) === TYPE_BITS.folder ||
    DOS_HOSTS.includes(host) && (entry.externalFileAttributes & DOS_FOLDER) !== 0;
  return {
    name: isFolder && !name.endsWith("/") ? `${name}/` : name,
    kind: isFolder ? "folder" : (mode & TYPE_MASK) === TYPE_BITS.link ? "link" : "file",
    size: isFolder ? 0 : entry.uncompressedSize,
    modified: unwrapTime(entry.lastModDate, Number(entry.rawLastModDate)),
    // Set-user-id and its kin are dropped: an archive may come from anyone.
    mode: mode & 0o777 || undefined,
    lock: entry.encrypted ? lockOf(entry) : undefined,
    method: entry.compressionMethod,
    offset: entry.offset,
    compressedSize: entry.compressedSize,
    crc32: entry.crc32,
    getData: entry.compressionMethod === DEFLATED_64 ? (entry as FileEntry).getData : undefined,
  };
}

/** zip.js takes the name from a Unicode Path field even if that is empty, or not UTF-8. */
function nameOf(entry: Entry, encoding: string | undefined): string {
  const { filename, rawFilename } = entry;
  const unicode = entry.extraField?.get(UNICODE_PATH_FIELD)?.data.subarray(5);
  if (!unicode || unicode.length > 0 && isUtf8(unicode)) return filename;
  if (entry.bitFlag?.languageEncodingFlag) return filename;
  const label = encoding?.toLowerCase() ?? (isUtf8(rawFilename) ? "utf-8" : "cp437");
  if (label !== "cp437") return new TextDecoder(label, { ignoreBOM: true }).decode(rawFilename);
  return Array.from(rawFilename, (byte) => CP437[byte - 128] ?? String.fromCharCode(byte)).join("");
}

function lockOf(entry: Entry): Lock {
  const flags = entry.rawBitFlag ?? 0;
  if (flags & STRONG_ENCRYPTION_FLAG) return { cipher: "unknown" };
  if (entry.extraFieldAES) {
    const strength = entry.extraFieldAES.strength ?? 0;
    return strength >= 1 && strength <= 3 ? { cipher: "aes", strength } : { cipher: "unknown" };
  }
  // A writer that streams does not have the checksum in time, and takes the hour and minute.
  const checkByte = flags & DESCRIPTOR_FLAG
    ? Number(entry.rawLastModDate) >>> 8 & 0xff
    : entry.crc32! >>> 24;
  return { cipher: "zipCrypto", checkByte };
}
