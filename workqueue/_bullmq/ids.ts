// Users' ids, keys and names may be any text. BullMQ refuses an id that is an integer or holds a
// colon, on Redis an id such as "wait" is one of the queue's own keys, PostgreSQL takes no NUL and
// cannot index long text, and neither server keeps a lone surrogate.

import { parseStored } from "./format.ts";

/** The ids that are generated, for one job or for a tick. They are stored as they are. */
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;
const TICK = /^repeat:key[-#][\w%-]{1,512}:(\d{1,16})$/;

const LONGEST_ESCAPED = 512;

/** Starts a name that is stored as JSON text. */
const QUOTED_NAME = '\uFFFD"';

function encode(kind: string, text: string): string | Promise<string> {
  const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, "0");
  const escaped = text.replace(/[^\w-]/g, (unit) => `%${hex(unit.charCodeAt(0), 4)}`);
  if (escaped.length <= LONGEST_ESCAPED) return `${kind}-${escaped}`;
  return crypto.subtle.digest("SHA-256", new TextEncoder().encode(escaped)).then((digest) =>
    `${kind}#${Array.from(new Uint8Array(digest), (byte) => hex(byte, 2)).join("")}`
  );
}

function decode(kind: string, stored: string, original: unknown): string | undefined {
  if (stored.startsWith(`${kind}#`)) return typeof original === "string" ? original : undefined;
  if (!stored.startsWith(`${kind}-`)) return undefined;
  return stored.slice(kind.length + 1)
    .replace(/%([\da-f]{4})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

/** BullMQ's id for the job that users know as `id`. */
export function encodeId(id: string): string | Promise<string> {
  return UUID.test(id) || TICK.test(id) ? id : encode("id", id);
}

/** Undoes {@linkcode encodeId}. Where the id {@linkcode isDigest}, the job's data has `original`. */
export function decodeId(jobId: string, original?: unknown): string {
  return decode("id", jobId, original) ?? jobId;
}

/** BullMQ's id for the scheduler of a schedule, or for a `dedupe` key. */
export function encodeKey(key: string): string | Promise<string> {
  return encode("key", key);
}

/** Undoes {@linkcode encodeKey}, and gives `undefined` for another program's scheduler. */
export function decodeKey(schedulerId: string, original: unknown): string | undefined {
  return decode("key", schedulerId, original);
}

/** Whether an id or key was too long to be stored in a form that can be read back. */
export function isDigest(stored: string): boolean {
  return stored.startsWith("id#") || stored.startsWith("key#");
}

/** Whether an id has the form that is generated for one job. */
export function isUuid(jobId: string): boolean {
  return UUID.test(jobId);
}

/** The time of the tick that a job stands for, if a schedule made it. */
export function tickTime(jobId: string): number | undefined {
  const time = TICK.exec(jobId)?.[1];
  return time === undefined ? undefined : Number(time);
}

/** Whether a job was made by a scheduler. */
export function isTick(jobId: string): boolean {
  return jobId.startsWith("repeat:");
}

/** The id that BullMQ gives to the job of a scheduler's tick. */
export function tickId(schedulerId: string, time: number): string {
  return `repeat:${schedulerId}:${time}`;
}

/** BullMQ's name for a job. */
export function encodeName(name: string, takesNul: boolean): string {
  const isUnfit = /\p{Surrogate}/u.test(name) || (!takesNul && name.includes("\0"));
  return isUnfit || name.startsWith(QUOTED_NAME) ? QUOTED_NAME[0] + JSON.stringify(name) : name;
}

/** Undoes {@linkcode encodeName}. */
export function decodeName(stored: string): string {
  if (!stored?.startsWith(QUOTED_NAME)) return stored;
  return parseStored(stored.slice(1)) as string | undefined ?? stored;
}
