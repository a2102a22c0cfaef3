import { codeOf } from "./system_error.ts";

/** Whether an error says that nothing is at the path. */
export function isMissing(error: unknown): boolean {
  const code = codeOf(error);
  return code === "ENOENT" || code === "ENOTDIR";
}

/** For `catch`: gives `undefined` if nothing is at the path, and throws any other error. */
export function ignoreMissing(error: unknown): undefined {
  if (!isMissing(error)) throw error;
}

/** For `catch`, in a clean-up whose failure must not hide the error that led to it. */
export function ignore(): undefined {}
