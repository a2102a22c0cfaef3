import { ParseError } from "../errors/parse_error.ts";

/** How many bytes are searched for the pattern of UTF-16. */
export const SAMPLE = 1024;

/** How a document is encoded. */
export interface Detected {
  encoding: string;
  /** The length of the byte-order mark. */
  start: number;
}

/** Goes by the byte-order mark, then `declared`, then the pattern of NUL bytes; else UTF-8. */
export function detectEncoding(
  bytes: Uint8Array,
  declared: string | undefined,
  file: string | undefined,
): Detected {
  const a = bytes[0], b = bytes[1], c = bytes[2], d = bytes[3];
  if (a === 0xef && b === 0xbb && c === 0xbf) return { encoding: "utf-8", start: 3 };
  if (declared === undefined && bytes.length >= 4 && isUtf32(a!, b!, c!, d!)) {
    const message = "Cannot decode text: it is UTF-32 or binary data; " +
      'save it as UTF-8, or name its encoding in the "encoding" option';
    throw new ParseError(message, { file, line: 1, column: 1 });
  }
  if (a === 0xff && b === 0xfe) return { encoding: "utf-16le", start: 2 };
  if (a === 0xfe && b === 0xff) return { encoding: "utf-16be", start: 2 };
  if (declared !== undefined) return { encoding: declared, start: 0 };
  const sample = bytes.subarray(0, SAMPLE);
  if (sample.includes(0)) {
    if (isUtf16(sample, 1)) return { encoding: "utf-16le", start: 0 };
    if (isUtf16(sample, 0)) return { encoding: "utf-16be", start: 0 };
  }
  return { encoding: "utf-8", start: 0 };
}

/** Whether four bytes are a byte-order mark or a Latin character in UTF-32 of either order. */
function isUtf32(a: number, b: number, c: number, d: number): boolean {
  const isStart = (high: number, low: number): boolean =>
    high === 0 ? low !== 0 : high === 0xfe && low === 0xff;
  return (c === 0 && d === 0 && isStart(b, a)) || (a === 0 && b === 0 && isStart(c, d));
}

/**
 * In UTF-16, NULs keep to the high byte of each pair. Latin text has one in most pairs; other
 * scripts have one beside each space and line break. UTF-8 with stray NULs shows neither.
 */
function isUtf16(sample: Uint8Array, highByte: 0 | 1): boolean {
  let highNuls = 0, lowNuls = 0, gaps = 0;
  for (let at = 0; at + 1 < sample.length; at += 2) {
    const high = sample[at + highByte]!, low = sample[at + 1 - highByte]!;
    if (high === 0) highNuls++;
    if (low === 0) lowNuls++;
    if (low === 0 && high === 0) gaps--;
    if (low === 0x20 || low === 0x0a || low === 0x0d) gaps += high === 0 ? 1 : -1;
  }
  return (highNuls - lowNuls) * 4 > sample.length || (gaps > 0 && highNuls > lowNuls);
}
