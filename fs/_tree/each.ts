/** Enough to keep the runtime's threads busy, and half of the slots for calls that open files. */
const WIDTH = 16;

/**
 * Runs a task for each item, a few at a time. After a failure it starts no more, and unlike
 * `mapConcurrent` it waits for those under way, so that no clean-up races with them.
 */
export async function each<T>(
  items: readonly T[],
  signal: AbortSignal | undefined,
  task: (item: T) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  const errors: unknown[] = [];
  const work = async (): Promise<void> => {
    try {
      while (next < items.length && errors.length === 0) {
        signal?.throwIfAborted();
        await task(items[next++]!);
      }
    } catch (error) {
      errors.push(error);
    }
  };
  await Promise.all(Array.from({ length: Math.min(WIDTH, items.length) }, work));
  if (errors.length > 0) throw errors[0];
  signal?.throwIfAborted();
}
