// Seeded results rest on the number and order of the draws made here, so neither can change.

import { checkFunction, checkObject, refuse } from "../internal/check.ts";
import type { RandomOptions } from "./types.ts";

/** The caller's source of numbers in [0, 1), or `undefined` for `crypto`. */
export type Source = (() => number) | undefined;

/** A sound source fails this often in a row with a chance under 2^-64. A constant one can. */
const MAX_REJECTIONS = 64;

let pool: Uint32Array<ArrayBuffer> | undefined;
let unused = 0;

/** One call to `crypto` costs as much as thousands of bytes, so words are fetched in bulk. */
function secureWord(): number {
  if (unused === 0) unused = crypto.getRandomValues(pool ??= new Uint32Array(1024)).length;
  return pool![--unused]!;
}

/** Checks the options and returns their source. */
export function sourceOf(action: string, options: RandomOptions | undefined): Source {
  if (options === undefined) return undefined;
  checkObject(action, "options", options);
  const { random } = options;
  if (random === undefined) return undefined;
  checkFunction(action, "random", random);
  return () => {
    const value = random();
    if (typeof value !== "number" || !(value >= 0 && value < 1)) {
      refuse(action, "random()", "at least 0 and less than 1", value, "number");
    }
    return value;
  };
}

/** Draws a number in [0, 1). */
export function drawFraction(source: Source): number {
  return source ? source() : drawWideWord(source) / 2 ** 53;
}

/** Draws an integer in [0, size), each equally likely, for a size up to 2^53. */
export function drawBelow(size: number, source: Source): number {
  const wide = size > 2 ** 32;
  const share = Math.floor((wide ? 2 ** 53 : 2 ** 32) / size);
  for (let attempt = 0; attempt < MAX_REJECTIONS; attempt++) {
    const result = Math.floor((wide ? drawWideWord(source) : drawWord(source)) / share);
    if (result < size) return result;
  }
  return size - 1;
}

/** Only 32 bits of each number are used, since many generators have no more. */
function drawWord(source: Source): number {
  return source ? Math.floor(source() * 2 ** 32) : secureWord();
}

function drawWideWord(source: Source): number {
  return drawWord(source) * 2 ** 21 + (drawWord(source) >>> 11);
}
