// Finds an archive's directory from the records at its end. Other bytes may precede the archive,
// such as the program of a self-extracting one, or follow it.

import type { Buffer } from "node:buffer";
import {
  CENTRAL_SIGNATURE,
  END_SIGNATURE,
  LOCATOR_SIGNATURE,
  MAX_16,
  MAX_32,
  numbers,
  ZIP64_END_SIGNATURE,
} from "../_format/records.ts";
import type { ArchiveFile } from "./archive_file.ts";

const END_LENGTH = 22;
const LOCATOR_LENGTH = 20;
const ZIP64_END_LENGTH = 56;
/** Checking a candidate takes a read, and a comment can hold thousands of false ones. */
const MAX_CANDIDATES = 64;
const SPLIT_SIGNATURE = 0x08074b50;
const ENCRYPTED_DIRECTORY_SIGNATURE = 0x08064b50;
const SPLIT = "the file is one part of a split archive, or is damaged";

/** What the end records say about the directory. */
export interface EndRecord {
  /** The position of the directory's first record. Unset if none is there. */
  readonly start: number | undefined;
  /** The position that the archive states. It is too low if a prefix was added later. */
  readonly statedStart: number;
  /** The position of the first end record, at or before which the directory ends. */
  readonly end: number;
  /** The number of entries. Writers without Zip64 let it wrap at 65,536. */
  readonly count: number;
  readonly comment: Uint8Array;
  /** Whether stray bytes follow the archive. */
  readonly isTrailed: boolean;
  readonly isEmpty: boolean;
  readonly isSplit: boolean;
  /** Whether the Zip64 record has extra data, as it does for an encrypted directory. */
  readonly isExtended: boolean;
}

/** Reads the end records. Throws unless they lead to a directory, or show an empty archive. */
export async function findEndRecord(file: ArchiveFile): Promise<EndRecord> {
  let broken: EndRecord | undefined;
  for (const isTrailed of [false, true]) {
    const records = await readCandidates(file, isTrailed);
    const usable = records.filter(({ start }) => start !== undefined);
    // Other programs could choose the other directory, and see other files.
    if (usable.length > 1 && !isTrailed) {
      throw file.fault("the archive is damaged: it has more than one directory");
    }
    const record = usable[0] ?? records.find(({ isEmpty }) => isEmpty);
    if (record?.isSplit) throw file.fault(SPLIT);
    if (record) return record;
    broken ??= records[0];
  }
  throw file.fault(await explain(file, broken));
}

/** Reads what looks like an end record, from the last to the first. */
async function readCandidates(file: ArchiveFile, isTrailed: boolean): Promise<EndRecord[]> {
  // The search covers the longest comment, and as many stray bytes after it.
  const from = Math.max(0, file.size - END_LENGTH - (isTrailed ? 2 : 1) * MAX_16);
  const tail = await file.read(from, file.size - from);
  const positions = findAll(tail, END_SIGNATURE).filter((at) =>
    at + END_LENGTH <= tail.length &&
    isTrailed === (at + END_LENGTH + tail.readUInt16LE(at + 20) !== tail.length)
  );
  const records: EndRecord[] = [];
  for (const at of positions.slice(0, MAX_CANDIDATES)) {
    records.push(await readEndRecord(file, tail.subarray(at), from + at));
  }
  return records;
}

/** `bytes` run from the record, which is at `position`, to the end of the file. */
async function readEndRecord(
  file: ArchiveFile,
  bytes: Buffer,
  position: number,
): Promise<EndRecord> {
  const zip64At = await findZip64Record(file, position);
  const zip64 = zip64At === undefined ? undefined : await file.read(zip64At, ZIP64_END_LENGTH);
  const widen = (value: number, max: number, at: number): number =>
    zip64 && value === max ? Number(zip64.readBigUInt64LE(at)) : value;
  const count = widen(bytes.readUInt16LE(10), MAX_16, 32);
  const length = widen(bytes.readUInt32LE(12), MAX_32, 40);
  const statedStart = widen(bytes.readUInt32LE(16), MAX_32, 48);
  const disk = bytes.readUInt16LE(4);
  const end = zip64At ?? position;
  const isEmpty = count === 0 && length === 0;
  const commentEnd = END_LENGTH + bytes.readUInt16LE(20);
  return {
    start: isEmpty ? undefined : await file.find(CENTRAL_SIGNATURE, end - length, statedStart),
    statedStart,
    end,
    count,
    comment: bytes.subarray(END_LENGTH, commentEnd),
    isTrailed: commentEnd < bytes.length,
    isEmpty,
    isSplit: (zip64 && disk === MAX_16 ? zip64.readUInt32LE(16) : disk) !== 0,
    isExtended: zip64 !== undefined && zip64.readUInt32LE(4) > ZIP64_END_LENGTH - 12,
  };
}

/** The position of the Zip64 record that goes with the end record at `position`, if it has one. */
async function findZip64Record(file: ArchiveFile, position: number): Promise<number | undefined> {
  const locator = await file.find(LOCATOR_SIGNATURE, position - LOCATOR_LENGTH);
  if (locator === undefined) return undefined;
  const stated = Number((await file.read(locator, LOCATOR_LENGTH)).readBigUInt64LE(8));
  // A prefix makes the stated position wrong, so the bytes before the locator are searched too.
  const from = Math.max(0, locator - MAX_16);
  const nearby = findAll(await file.read(from, locator - from), ZIP64_END_SIGNATURE);
  const positions = [stated, ...nearby.map((at) => from + at)]
    .filter((at) => at + ZIP64_END_LENGTH <= locator);
  return await file.find(ZIP64_END_SIGNATURE, locator - ZIP64_END_LENGTH, ...positions);
}

/** Every position of a signature, from the last to the first. */
function findAll(bytes: Buffer, signature: number): number[] {
  const pattern = numbers([4, signature]);
  const found: number[] = [];
  for (let at = -1; (at = bytes.indexOf(pattern, at + 1)) >= 0;) found.push(at);
  return found.reverse();
}

/** Says why an archive has no readable directory. */
async function explain(file: ArchiveFile, record: EndRecord | undefined): Promise<string> {
  if (record?.isSplit) return SPLIT;
  if (record) {
    const marked = await file.find(ENCRYPTED_DIRECTORY_SIGNATURE, record.statedStart);
    return record.isExtended || marked !== undefined
      ? "the archive's directory is encrypted, which is not supported"
      : "the archive is damaged: Central directory header not found";
  }
  if (await file.find(SPLIT_SIGNATURE, 0) !== undefined) return SPLIT;
  return await file.startsWithEntry()
    ? "the archive is damaged: its directory is missing, as after an unfinished download"
    : "the file is not a zip archive, or is damaged";
}
