/** The `code` of a system error. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | null | undefined)?.code;
}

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

/**
 * Makes a system error name `path` if it names no file, as after a failed read or write, or names
 * `temporary`, which means nothing to the caller.
 */
export function withPath(error: unknown, path: string, temporary?: string): unknown {
  if (!(error instanceof Error) || !/^E[A-Z0-9]+$/.test(String(codeOf(error)))) return error;
  const named = (error as { path?: string }).path;
  if (named !== undefined && named !== temporary) return error;
  if (temporary && error.message.includes(temporary)) {
    error.message = error.message.replace(`'${temporary}' -> `, "").replace(temporary, () => path);
  } else if (!error.message.includes(path)) error.message += ` '${path}'`;
  return Object.assign(error, { path });
}

/** Makes an error with the `code` and `path` that the system would give. */
export function systemError(code: string, message: string, path: string): Error {
  return Object.assign(new Error(message), { code, path });
}
