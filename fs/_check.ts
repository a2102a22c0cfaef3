import { refuse } from "../internal/check.ts";

/** Requires permission bits, or `undefined`. */
export function checkMode(action: string, mode: number | undefined): void {
  if (mode !== undefined && !(Number.isInteger(mode) && mode >= 0 && mode <= 0o177777)) {
    refuse(action, "mode", "permission bits such as 0o644", mode, "number");
  }
}
