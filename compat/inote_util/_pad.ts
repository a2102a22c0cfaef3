// Padding, which ArrayUtil and StringUtil both offer.

import { padArrayEnd } from "../../array/pad_array_end.ts";
import { padArrayStart } from "../../array/pad_array_start.ts";
import { checkArray, refuse } from "../../internal/check.ts";

type Width = number | null | undefined;

const DEFAULT_WIDTH = 8;

/** How many steps of `step` take `length` to `width` or past it. */
function stepsTo(width: Width, length: number, step: number): number {
  const steps = Math.ceil(((width ?? DEFAULT_WIDTH) - length) / step);
  return steps > 0 ? steps : 0;
}

function paddingFor(text: string, width: Width, pad: unknown): string {
  const fill = String(pad ?? " ");
  if (fill === "") refuse("pad", "pad", "a non-empty string", pad, "string");
  return fill.repeat(stepsTo(width, text.length, fill.length));
}

function padArray<T, P>(
  toPadded: typeof padArrayStart,
  array: T[] | null | undefined,
  width: Width,
  pad: P | undefined,
): (T | P)[] {
  const list: (T | P)[] = array ?? [];
  checkArray("pad", "value", list);
  const missing = stepsTo(width, list.length, 1);
  if (missing > 0) {
    Object.assign(list, toPadded(list, list.length + missing, pad === undefined ? null : pad));
  }
  return list;
}

export function lpadArray<T, P>(array?: T[] | null, width?: Width, pad?: P): (T | P)[] {
  return padArray(padArrayStart, array, width, pad);
}

export function rpadArray<T, P>(array?: T[] | null, width?: Width, pad?: P): (T | P)[] {
  return padArray(padArrayEnd, array, width, pad);
}

export function lpadString(value?: unknown, width?: Width, pad?: unknown): string {
  const text = String(value ?? "");
  return paddingFor(text, width, pad) + text;
}

export function rpadString(value?: unknown, width?: Width, pad?: unknown): string {
  const text = String(value ?? "");
  return text + paddingFor(text, width, pad);
}

function checkGiven(value: unknown): void {
  if (value === undefined || value === null) refuse("pad", "value", "text or an array", value);
}

export function lpad(value: string | number, width?: Width, pad?: unknown): string;
export function lpad<T, P>(value: T[], width?: Width, pad?: P): (T | P)[];
export function lpad(value: unknown, width?: Width, pad?: unknown): unknown {
  checkGiven(value);
  return Array.isArray(value) ? lpadArray(value, width, pad) : lpadString(value, width, pad);
}

export function rpad(value: string | number, width?: Width, pad?: unknown): string;
export function rpad<T, P>(value: T[], width?: Width, pad?: P): (T | P)[];
export function rpad(value: unknown, width?: Width, pad?: unknown): unknown {
  checkGiven(value);
  return Array.isArray(value) ? rpadArray(value, width, pad) : rpadString(value, width, pad);
}
