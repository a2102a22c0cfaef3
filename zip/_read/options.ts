import { checkLimit, refuse } from "../../internal/check.ts";
import { signalOf } from "../../internal/on_abort.ts";
import { standardName } from "../_format/code_page.ts";

/** The default for the bytes that an archive may unpack to. */
export const MAX_BYTES = 16 * 1024 ** 3;

/** The checked options for reading a directory. */
export interface DirectoryOptions {
  readonly signal: AbortSignal | undefined;
  readonly maxEntries: number;
  /** A standard name, or `"cp437"`. */
  readonly encoding: string | undefined;
}

/** The checked options that all readers share. */
export interface ReadOptions extends DirectoryOptions {
  readonly maxArchiveBytes: number;
}

export function checkReadOptions(
  action: string,
  options: { [K in keyof ReadOptions]?: ReadOptions[K] | undefined },
): ReadOptions {
  const signal = signalOf(action, options);
  const { maxEntries = 1_000_000, maxArchiveBytes = 4 * 1024 ** 3, encoding: label } = options;
  checkLimit(action, "maxEntries", maxEntries, 0);
  checkLimit(action, "maxArchiveBytes", maxArchiveBytes, 0);
  const encoding = label === undefined ? undefined : standardName(label) ??
    refuse(action, "encoding", 'the name of an encoding, such as "shift_jis"', label, "string");
  return { signal, maxEntries, maxArchiveBytes, encoding };
}
