import { toReader } from "./_arguments.ts";

/** Counts the items before the first that fails the test `by`. */
export function countLeading<T>(action: string, list: readonly T[], by: unknown): number {
  const read = toReader<T>(action, by);
  const count = list.findIndex((item, index) => !read(item, index));
  return count < 0 ? list.length : count;
}
