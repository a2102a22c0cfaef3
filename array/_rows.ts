import { toArray } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/**
 * One item from each of `Lists`.
 *
 * @internal
 */
export type Row<Lists> = {
  -readonly [K in keyof Lists]: Lists[K] extends Iterable<infer Item> ? Item : never;
};

/** Gives each of the arguments named `lists` as an array. */
export function toArrays(
  action: string,
  lists: readonly Collection<unknown>[],
): (readonly unknown[])[] {
  return lists.map((list, index) =>
    Array.isArray(list) ? list : toArray(action, `lists[${index}]`, list)
  );
}

/** Gives `count` arrays, of which the nth holds the nth item of each list. */
export function transpose(lists: readonly (readonly unknown[])[], count: number): unknown[][] {
  const width = lists.length;
  const rows = new Array<unknown[]>(count);
  if (width === 2) {
    // Pairs are the usual case, and a literal is made twice as fast as an array that is filled.
    const [first, second] = lists;
    for (let index = 0; index < count; index++) rows[index] = [first![index], second![index]];
    return rows;
  }
  for (let index = 0; index < count; index++) {
    const row = new Array<unknown>(width);
    for (let column = 0; column < width; column++) row[column] = lists[column]![index];
    rows[index] = row;
  }
  return rows;
}
