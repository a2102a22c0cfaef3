/** How FAT, network shares and the like refuse a mode, a time or a flush that they do not have. */
const UNSUPPORTED: readonly unknown[] = ["EPERM", "ENOTSUP", "ENOSYS", "EINVAL"];

/** The `code` of a system error. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | null | undefined)?.code;
}

/** Makes an error with the `code` and `path` that the system would give. */
export function systemError(code: string, message: string, path: string): Error {
  return Object.assign(new Error(message), { code, path });
}

/**
 * Makes a system error name `path` if it names no file, as after a failed read or write, or names
 * `temporary`, which means nothing to the caller.
 */
export function withPath(error: unknown, path: string, temporary?: string): unknown {
  if (!(error instanceof Error) || !/^(?:E[A-Z\d]+|UNKNOWN)$/.test(String(codeOf(error)))) {
    return error;
  }
  const named = (error as { path?: string }).path;
  if (named !== undefined && named !== temporary) return error;
  if (temporary && error.message.includes(temporary)) {
    error.message = error.message.replace(`'${temporary}' -> `, "").replace(temporary, () => path);
  } else if (!error.message.includes(`'${path}'`)) error.message += ` '${path}'`;
  return Object.assign(error, { path });
}

/** For `catch`: throws any error but that of a file system which lacks the feature. */
export function ignoreUnsupported(error: unknown): void {
  if (!UNSUPPORTED.includes(codeOf(error))) throw error;
}
