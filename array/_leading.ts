import { toReader } from "./_arguments.ts";

/** Counts the items before the first that fails the test `by`. */
export function countLeading<T>(action: string, list: readonly T[], by: unknown): number {
  const read = toReader<T>(action, by);
  let count = 0;
  while (count < list.length && read(list[count]!, count)) count++;
  return count;
}
