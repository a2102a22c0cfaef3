import { LimitError } from "../errors/limit_error.ts";

/** Not far past this, V8 ends the process and does not throw. */
const MAX_LENGTH = 100_000_000;

/** Requires that an array of `length` items can be built. */
export function checkLength(action: string, length: number): void {
  if (length > MAX_LENGTH) {
    const message = `Cannot ${action}: ${length} items are more than the limit of ${MAX_LENGTH}`;
    throw new LimitError(message, { limit: MAX_LENGTH });
  }
}
