import { refuse } from "../../internal/check.ts";

/** How the data of new entries is stored. */
export interface Packing {
  readonly level: number;
  readonly password: string | undefined;
}

export function checkPacking(
  action: string,
  { level = 6, password }: { level?: number | undefined; password?: string | undefined },
): Packing {
  if (!Number.isInteger(level) || level < 0 || level > 9) {
    refuse(action, "level", "an integer from 0 to 9", level, "number");
  }
  checkPassword(action, password);
  return { level, password };
}

/** An empty password, as from a variable that is not set, must not pass for protection. */
export function checkPassword(action: string, password: unknown): void {
  if (password === "") refuse(action, "password", "a non-empty string", password, "string");
  if (password !== undefined && typeof password !== "string") {
    // The value stays out of the message: a number may well be the real password.
    const type = password === null ? "null" : `a value of type ${typeof password}`;
    throw new TypeError(`Cannot ${action}: "password" must be a string, got ${type}`);
  }
}
