import { COMPARE_AND_SET, DELETE, type Run, SET } from "./scripts.ts";

/**
 * Makes each script wait for the earlier writes to its keys. One connection does that by itself, but
 * in a pool a command overtakes those that went to other connections.
 */
export function inKeyOrder(run: Run): Run {
  /** The end of the last write to each key that has one under way. These never reject. */
  const ends = new Map<string, Promise<unknown>>();
  return (script, keys, args) => {
    const send = (): Promise<unknown> => run(script, keys, args);
    const before = keys.flatMap((key) => ends.get(key) ?? []);
    const result = before.length === 0 ? send() : Promise.all(before).then(send);
    if (script === SET || script === DELETE || script === COMPARE_AND_SET) {
      const key = keys[0]!;
      const leave = (): unknown => ends.get(key) === end && ends.delete(key);
      const end: Promise<unknown> = result.then(leave, leave);
      ends.set(key, end);
    }
    return result;
  };
}
