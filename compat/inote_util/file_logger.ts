import { appendFileSync, closeSync, openSync } from "node:fs";
import { format } from "node:util";
import { toPath } from "../../internal/system/to_path.ts";
import { callBack } from "./_callback.ts";
import { legacyClass } from "./_legacy_class.ts";

/** Options for a {@linkcode FileLogger}. */
export interface FileLoggerOptions {
  /** The file for `log` and `info`. Without it, they write to the console. */
  out_file?: string | URL | null | undefined;
  /** The file for `warn` and `error`. Default: `out_file`. */
  err_file?: string | URL | null | undefined;
}

/**
 * Appends lines to files, formatted as by `console.log`. Each line is in its file when the call
 * returns. Modern: `createLogger` in `log`, with a `sink`.
 */
export interface FileLogger {
  /** Appends a line to `out_file`. Modern: `info`. */
  log(...args: unknown[]): void;
  /** Appends a line to `out_file`. Modern: `info`. */
  info(...args: unknown[]): void;
  /** Appends a line to `err_file`. Modern: `warn`. */
  warn(...args: unknown[]): void;
  /** Appends a line to `err_file`. Modern: `error`. */
  error(...args: unknown[]): void;
  /** An alias of `error`. Modern: `error`. */
  err(...args: unknown[]): void;
  /** Tells whether `close` was called. Modern: the state of the sink's own stream. */
  is_closed(): boolean;
  /** Closes the files. Later lines go to the console. Modern: ending the sink's own stream. */
  close(callback?: (error: Error | null) => unknown): void;
  /** An alias of `close`. Modern: ending the sink's own stream. */
  end(callback?: (error: Error | null) => unknown): void;
}

/**
 * Opens the files for appending. Modern: `createLogger` in `log`, with a `sink`.
 *
 * Requires `allow-write`.
 *
 * @example
 * ```ts
 * import { FileLogger } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, readFileSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = mkdtempSync(join(tmpdir(), "example-"));
 * const logger = new FileLogger({ out_file: join(dir, "app.log") });
 * logger.log("%d jobs done", 3);
 * logger.close();
 * assert.equal(readFileSync(join(dir, "app.log"), "utf8"), "3 jobs done\n");
 * rmSync(dir, { recursive: true });
 * ```
 */
export const FileLogger: new (options?: FileLoggerOptions | null) => FileLogger =
  /* @__PURE__ */ legacyClass({
    name: "FileLogger",
    methods: ["log", "info", "warn", "error", "err", "is_closed", "close", "end"],
    create(self: FileLogger, options?: FileLoggerOptions | null): FileLogger {
      const [out, err] = openFiles(options ?? {});
      let isClosed = false;
      const writer =
        (file: number | undefined, level: "log" | "info" | "warn" | "error") =>
        (...args: unknown[]): void => {
          if (isClosed || file === undefined) console[level](...args);
          else appendFileSync(file, `${format(...args)}\n`);
        };
      return {
        log: writer(out, "log"),
        info: writer(out, "info"),
        warn: writer(err, "warn"),
        error: writer(err, "error"),
        err: (...args) => self.error(...args),
        is_closed: () => isClosed,
        close: (callback) =>
          // As a listener of `exit`, this gets a status in place of a callback.
          callBack(typeof callback === "function" ? callback : undefined, () => {
            if (isClosed) return;
            isClosed = true;
            for (const file of new Set([out, err])) if (file !== undefined) closeSync(file);
          }),
        end: (callback) => self.close(callback),
      };
    },
  });

function openFiles(options: FileLoggerOptions): (number | undefined)[] {
  const open = (name: keyof FileLoggerOptions): number | undefined => {
    const path = options[name];
    return path ? openSync(toPath("open a log", name, path), "a") : undefined;
  };
  const out = open("out_file");
  try {
    return [out, open("err_file") ?? out];
  } catch (error) {
    if (out !== undefined) closeSync(out);
    throw error;
  }
}
