// The records of the zip format, as PKWARE's APPNOTE.TXT lays them out.

import { Buffer } from "node:buffer";

export const STORED = 0;
export const DEFLATED = 8;
export const DEFLATED_64 = 9;
/** Stands in for the real method, which is then in the AES field. */
export const AES_METHOD = 99;

export const ENCRYPTED_FLAG = 0x1;
/** The checksum and the sizes follow the data. */
export const DESCRIPTOR_FLAG = 0x8;
export const UTF8_FLAG = 0x800;

/** "PK\x03\x04", with which the data of each entry starts. */
export const ENTRY_SIGNATURE = 0x04034b50;
export const LOCAL_HEADER_LENGTH = 30;
export const CENTRAL_SIGNATURE = 0x02014b50;
export const CENTRAL_HEADER_LENGTH = 46;
export const END_SIGNATURE = 0x06054b50;
export const ZIP64_END_SIGNATURE = 0x06064b50;
export const LOCATOR_SIGNATURE = 0x07064b50;

export const ZIP64_FIELD = 0x1;
export const AES_FIELD = 0x9901;

/** The parts of a Unix mode that tell what an entry is. */
export const TYPE_MASK = 0o170000;
export const TYPE_BITS = { file: 0o100000, folder: 0o040000, link: 0o120000 } as const;
export const DOS_FOLDER = 0x10;

export const NOTHING: Uint8Array = /* @__PURE__ */ new Uint8Array();

/** In a field, these say that the number is in the Zip64 record. */
export const MAX_16 = 0xffff;
export const MAX_32 = 0xffffffff;
const ZIP64_VERSION = 45;

/** What the records say of an entry. */
export interface Header {
  readonly name: Uint8Array;
  readonly madeBy: number;
  /** The version that is needed to extract, leaving Zip64 aside. */
  readonly version: number;
  readonly flags: number;
  readonly method: number;
  readonly dosTime: number;
  readonly crc32: number;
  readonly compressedSize: number;
  readonly size: number;
  /** The extra fields, but for that of Zip64. */
  readonly extra: Uint8Array;
  readonly attributes: number;
  readonly textFlags: number;
  readonly comment: Uint8Array;
}

/** Goes before an entry's data. `wide` announces a descriptor with sizes of 64 bits. */
export function localHeader(header: Header, wide: boolean): Uint8Array {
  const { name, extra, size, compressedSize } = header;
  const zip64 = wide ? zip64Field([size, compressedSize]) : NOTHING;
  const record = withTail(LOCAL_HEADER_LENGTH, [name, zip64, extra]);
  const view = viewOf(record);
  view.setUint32(0, ENTRY_SIGNATURE, true);
  writeCommon(view, 4, header, zip64.length, wide);
  return record;
}

/** Follows data whose size was not known beforehand. */
export function dataDescriptor(header: Header, wide: boolean): Uint8Array {
  const { crc32, compressedSize, size } = header;
  const width = wide || isLarge(header) ? 8 : 4;
  return numbers([4, 0x08074b50], [4, crc32], [width, compressedSize], [width, size]);
}

/** An entry's record in the directory. `offset` is that of its local header. */
export function centralHeader(header: Header, offset: number): Uint8Array {
  const { name, extra, comment } = header;
  const isFar = offset >= MAX_32;
  // The sizes go with a far offset, so that the Zip64 field has one layout.
  const wide = isFar || isLarge(header);
  const zip64 = wide
    ? zip64Field([header.size, header.compressedSize, ...isFar ? [offset] : []])
    : NOTHING;
  const record = withTail(CENTRAL_HEADER_LENGTH, [name, zip64, extra, comment]);
  const view = viewOf(record);
  view.setUint32(0, CENTRAL_SIGNATURE, true);
  view.setUint16(4, header.madeBy, true);
  writeCommon(view, 6, header, zip64.length, wide);
  view.setUint16(32, comment.length, true);
  view.setUint16(34, 0, true);
  view.setUint16(36, header.textFlags, true);
  view.setUint32(38, header.attributes, true);
  view.setUint32(42, Math.min(offset, MAX_32), true);
  return record;
}

/** Follows a directory of `count` records, which lies from `start` to `end`. */
export function endRecords(
  count: number,
  start: number,
  end: number,
  comment: Uint8Array,
): Uint8Array {
  const length = end - start;
  const short = Math.min(count, MAX_16);
  const last = [
    numbers([4, END_SIGNATURE], [4, 0], [2, short], [2, short], [4, Math.min(length, MAX_32)]),
    numbers([4, Math.min(start, MAX_32)], [2, comment.length]),
    comment,
  ];
  if (count < MAX_16 && start < MAX_32 && length < MAX_32) return join(last);
  return join([
    numbers([4, ZIP64_END_SIGNATURE], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [8, 0]),
    numbers([8, count], [8, count], [8, length], [8, start]),
    numbers([4, LOCATOR_SIGNATURE], [4, 0], [8, end], [4, 1]),
    ...last,
  ]);
}

/** Where the data of each extra field lies, by the field's id. */
export type Fields = ReadonlyMap<number, { readonly start: number; readonly end: number }>;

/** Finds the extra fields between two positions. One that runs past `end` is cut there. */
export function readFields(view: DataView, start: number, end: number): Fields {
  const fields = new Map<number, { start: number; end: number }>();
  for (let at = start, next; at + 4 <= end; at = next) {
    next = Math.min(end, at + 4 + view.getUint16(at + 2, true));
    fields.set(view.getUint16(at, true), { start: at + 4, end: next });
  }
  return fields;
}

/** An extra field. */
export function field(id: number, data: Uint8Array): Uint8Array {
  return Buffer.concat([numbers([2, id], [2, data.length]), data]);
}

/** Lays out unsigned numbers, each given after its width in bytes. */
export function numbers(...values: [width: number, value: number | bigint][]): Uint8Array {
  const bytes = Buffer.allocUnsafe(values.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of values) {
    at = width === 8
      ? bytes.writeBigUInt64LE(BigInt(value), at)
      : bytes.writeUIntLE(Number(value), at, width);
  }
  return bytes;
}

/** Unlike `Buffer.concat`, gives bytes that share their memory with nothing, fit to hand out. */
export function join(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  place(whole, 0, parts);
  return whole;
}

/** Reads and writes numbers faster than a `Buffer` does, above all before the code is optimised. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function isLarge({ size, compressedSize }: Header): boolean {
  return size >= MAX_32 || compressedSize >= MAX_32;
}

function zip64Field(values: readonly number[]): Uint8Array {
  return field(ZIP64_FIELD, numbers(...values.map((value): [number, number] => [8, value])));
}

/** The run of fields that the local and the central header share. */
function writeCommon(
  view: DataView,
  at: number,
  header: Header,
  zip64Length: number,
  wide: boolean,
): void {
  view.setUint16(at, Math.max(header.version, wide ? ZIP64_VERSION : 0), true);
  view.setUint16(at + 2, header.flags, true);
  view.setUint16(at + 4, header.method, true);
  view.setUint32(at + 6, header.dosTime, true);
  view.setUint32(at + 10, header.crc32, true);
  view.setUint32(at + 14, wide ? MAX_32 : header.compressedSize, true);
  view.setUint32(at + 18, wide ? MAX_32 : header.size, true);
  view.setUint16(at + 22, header.name.length, true);
  view.setUint16(at + 24, zip64Length + header.extra.length, true);
}

function withTail(fixed: number, tail: readonly Uint8Array[]): Buffer {
  const record = Buffer.allocUnsafe(tail.reduce((sum, { length }) => sum + length, fixed));
  place(record, fixed, tail);
  return record;
}

function place(target: Uint8Array, at: number, parts: readonly Uint8Array[]): void {
  for (const part of parts) {
    target.set(part, at);
    at += part.length;
  }
}
