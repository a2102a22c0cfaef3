// An entry has a DOS time, which has no zone and runs from 1980 to 2107 in steps of two seconds.
// Extra fields add exact times: 32 bits of Unix seconds, or NTFS's 64 bits, which run from 1601.

import { Buffer } from "node:buffer";
import { field, type Fields, NOTHING, numbers, readFields } from "./records.ts";

const UNIX_FIELD = 0x5455;
const NTFS_FIELD = 0xa;
/** The older fields of Info-ZIP and PKWARE, which start with the time of the last access. */
const OLD_UNIX_FIELDS = [0x5855, 0xd];
/** The seconds from 1601 to 1970. */
const NTFS_EPOCH = 11_644_473_600;
/** The milliseconds after which 32 bits of seconds repeat. */
const ERA = 2 ** 32 * 1000;

/** The DOS time nearest to a date, as the local clock or that of UTC shows it. */
export function toDosTime(modified: Date, utc: boolean): number {
  const clock = utc ? modified : new Date(+modified - modified.getTimezoneOffset() * 60_000);
  const year = clock.getUTCFullYear();
  if (year < 1980) return 0x00210000;
  if (!(year <= 2107)) return 0xff9fbf7d;
  const day = (year - 1980) << 9 | (clock.getUTCMonth() + 1) << 5 | clock.getUTCDate();
  const time = clock.getUTCHours() << 11 | clock.getUTCMinutes() << 5 | clock.getUTCSeconds() >> 1;
  return day * 0x10000 + time;
}

/** The extra fields that give a time to the second. */
export function timeFields(modified: Date): Uint8Array {
  const seconds = Math.floor(+modified / 1000);
  const unix = seconds >= -(2 ** 31) && seconds < 2 ** 32 ? unixField(seconds) : NOTHING;
  if (seconds >= 0 && seconds < 2 ** 31) return unix;
  // Readers disagree on whether the Unix field is signed.
  const ticks = BigInt.asUintN(64, BigInt(Math.max(seconds + NTFS_EPOCH, 1)) * 10_000_000n);
  const times = numbers([4, 0], [2, 1], [2, 24], [8, ticks], [8, ticks], [8, ticks]);
  return Buffer.concat([unix, field(NTFS_FIELD, times)]);
}

function unixField(seconds: number): Uint8Array {
  // The id, the length, a flag that says which time follows, and that time.
  const id = UNIX_FIELD;
  return Uint8Array.of(id, id >> 8, 5, 0, 1, seconds, seconds >> 8, seconds >> 16, seconds >> 24);
}

/** The most exact time that a record holds. */
export function readTime(dosTime: number, view: DataView, fields: Fields): Date {
  const exact = fields.size === 0 ? undefined : ntfsTime(view, fields) ?? unixTime(view, fields);
  if (exact !== undefined) return unwrapTime(new Date(exact), dosTime);
  // Some writers store 0, which would be a day before the first that DOS has.
  const time = Math.max(dosTime, 0x00210000);
  const [day, month, year] = [time >>> 16 & 31, time >>> 21 & 15, 1980 + (time >>> 25)];
  return new Date(year, month - 1, day, time >>> 11 & 31, time >>> 5 & 63, 2 * (time & 31));
}

function ntfsTime(view: DataView, fields: Fields): number | undefined {
  const range = fields.get(NTFS_FIELD);
  // After four reserved bytes, it has fields of its own. Number 1 holds three times.
  const times = range && readFields(view, range.start + 4, range.end).get(1);
  if (!times || times.end - times.start !== 24) return undefined;
  return Number(view.getBigUint64(times.start, true) / 10_000n) - NTFS_EPOCH * 1000;
}

function unixTime(view: DataView, fields: Fields): number | undefined {
  const range = fields.get(UNIX_FIELD);
  if (range && range.end - range.start >= 5) return view.getInt32(range.start + 1, true) * 1000;
  const old = OLD_UNIX_FIELDS.map((id) => fields.get(id))
    .find((range) => range && range.end - range.start >= 8);
  return old && view.getInt32(old.start + 4, true) * 1000;
}

/** Corrects a time whose 32 bits have overflowed, as they do in 2038, by the DOS year. */
function unwrapTime(modified: Date, dosTime: number): Date {
  const year = 1980 + (dosTime >>> 25);
  if (year < 2038) return modified;
  const eras = Math.round((Date.UTC(year, 6) - +modified) / ERA);
  const mended = new Date(+modified + eras * ERA);
  return eras > 0 && Math.abs(mended.getUTCFullYear() - year) <= 1 ? mended : modified;
}
