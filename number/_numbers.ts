import { refuse } from "../internal/check.ts";

/** An array, a typed array, a `Set` or any other finite iterable of numbers. */
export type Numbers = Iterable<number> & object;

/** Gives the numbers by index, unchecked. The list may be the caller's own: do not change it. */
export function toList(action: string, numbers: Numbers): ArrayLike<number> {
  if (Array.isArray(numbers)) return numbers;
  if (typeof numbers !== "object" || !numbers?.[Symbol.iterator]) {
    refuse(action, "numbers", "an array or another iterable object", numbers);
  }
  return ArrayBuffer.isView(numbers) ? numbers as Float64Array : [...numbers];
}

/** Adds up a list, which must hold numbers only. */
export function total(action: string, list: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < list.length; index++) {
    const value = list[index];
    if (typeof value !== "number") refuse(action, `numbers[${index}]`, "a number", value);
    sum += value;
  }
  return sum;
}

/**
 * Gives the value at a position in the sorted numbers, where a fraction lies between two of them.
 * Without numbers, or with a `NaN` among them, there is no order and the result is `NaN`.
 */
export function valueInOrder(
  action: string,
  numbers: Numbers,
  positionAmong: (count: number) => number,
): number {
  const list = toList(action, numbers);
  const sorted = new Float64Array(list.length);
  for (let index = 0; index < list.length; index++) {
    const value = list[index];
    if (typeof value !== "number") refuse(action, `numbers[${index}]`, "a number", value);
    sorted[index] = value;
  }
  // A typed array sorts `NaN` last.
  if (Number.isNaN(sorted.sort().at(-1) ?? NaN)) return NaN;
  const position = positionAmong(sorted.length);
  const below = sorted[Math.floor(position)]!;
  const above = sorted[Math.ceil(position)]!;
  const share = position % 1;
  // Weighing each side cannot overflow, as their sum or their difference can.
  return share === 0
    ? below
    : Math.min(Math.max(below * (1 - share) + above * share, below), above);
}
