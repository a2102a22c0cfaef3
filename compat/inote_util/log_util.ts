import process from "node:process";
import { legacyClass } from "./_legacy_class.ts";

/** Where a {@linkcode LogUtil} writes. The console stands in for any method that is missing. */
export interface LogUtilSink {
  /** Gets `log` and `debug` lines. */
  log?(...args: unknown[]): unknown;
  /** Gets `info` lines. */
  info?(...args: unknown[]): unknown;
  /** Gets `warn` lines. */
  warn?(...args: unknown[]): unknown;
  /** Gets `error` lines. */
  error?(...args: unknown[]): unknown;
  /** Used where there is no `error`. */
  err?(...args: unknown[]): unknown;
}

/** Options for a {@linkcode LogUtil}. */
export interface LogUtilOptions {
  /** Whether the `debug` methods write anything. Default: `false`. */
  debug?: boolean | null | undefined;
  /** Goes before every message, after any timestamp and process id. */
  prefix?: string | null | undefined;
  /** Where lines go. Default: the console. */
  logger?: LogUtilSink | null | undefined;
}

/**
 * A logger. The timestamp, the process id and the prefix reach the sink as separate leading
 * arguments. Modern: `createLogger` in `log`.
 */
export interface LogUtil {
  /** Writes to the sink's `log`. Modern: `info`. */
  log(...args: unknown[]): void;
  /** As `log`, after a timestamp. Modern: `info` with `timestamp`. */
  tlog(...args: unknown[]): void;
  /** As `log`, after a timestamp and the process id. Modern: `info` with `timestamp` and `pid`. */
  tplog(...args: unknown[]): void;
  /** Writes to the sink's `info`. Modern: `info`. */
  info(...args: unknown[]): void;
  /** As `info`, after a timestamp. Modern: `info` with `timestamp`. */
  tinfo(...args: unknown[]): void;
  /** As `info`, after a timestamp and the process id. Modern: `info` with `timestamp` and `pid`. */
  tpinfo(...args: unknown[]): void;
  /** Writes to the sink's `warn`. Modern: `warn`. */
  warn(...args: unknown[]): void;
  /** As `warn`, after a timestamp. Modern: `warn` with `timestamp`. */
  twarn(...args: unknown[]): void;
  /** As `warn`, after a timestamp and the process id. Modern: `warn` with `timestamp` and `pid`. */
  tpwarn(...args: unknown[]): void;
  /** Writes to the sink's `error`. Modern: `error`. */
  error(...args: unknown[]): void;
  /** As `error`, after a timestamp. Modern: `error` with `timestamp`. */
  terror(...args: unknown[]): void;
  /** As `error`, after a timestamp and the process id. Modern: `error` with `timestamp` and `pid`. */
  tperror(...args: unknown[]): void;
  /** An alias of `error`. Modern: `error`. */
  err(...args: unknown[]): void;
  /** As `err`, after a timestamp. Modern: `error` with `timestamp`. */
  terr(...args: unknown[]): void;
  /** As `err`, after a timestamp and the process id. Modern: `error` with `timestamp` and `pid`. */
  tperr(...args: unknown[]): void;
  /** Writes as `log` does, if the option `debug` is set. Modern: `debug`. */
  debug(...args: unknown[]): void;
  /** As `debug`, after a timestamp. Modern: `debug` with `timestamp`. */
  tdebug(...args: unknown[]): void;
  /** As `debug`, after a timestamp and the process id. Modern: `debug` with `timestamp` and `pid`. */
  tpdebug(...args: unknown[]): void;
  /** The class of loggers. Modern: `createLogger`. */
  LogUtil: new (options?: LogUtilOptions | null) => LogUtil;
  /** Makes another logger, and leaves this one as it is. Modern: `createLogger`. */
  init(options?: LogUtilOptions | null): LogUtil;
}

const LEVELS = ["log", "info", "warn", "error", "err", "debug"] as const;
const STAMPS = ["", "t", "tp"] as const;

type Level = typeof LEVELS[number];
type Stamp = typeof STAMPS[number];
type Writers = Record<`${Stamp}${Level}`, (...args: unknown[]) => void>;

/**
 * The logger with the default options. Modern: `createLogger` in `log`.
 *
 * @example
 * ```ts
 * import { LogUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const lines: unknown[][] = [];
 * const logger = LogUtil.init({ prefix: "[mail]", logger: { warn: (...line) => lines.push(line) } });
 * logger.warn("bounced", 3);
 * assert.deepEqual(lines, [["[mail]", "bounced", 3]]);
 * ```
 */
export const LogUtil: LogUtil = /* @__PURE__ */ createDefault();

function createDefault(): LogUtil {
  const Class: LogUtil["LogUtil"] = legacyClass({
    name: "LogUtil",
    methods: LEVELS.flatMap((level) => STAMPS.map((stamp) => `${stamp}${level}` as const)),
    create(self: LogUtil, options?: LogUtilOptions | null) {
      self.LogUtil = Class;
      // Not an arrow function, so that `new LogUtil.init()` works too.
      self.init = function (options) {
        return new Class(options);
      };
      return writersFor(self, { ...options });
    },
  });
  return new Class();
}

function writersFor(self: LogUtil, options: LogUtilOptions): Writers {
  const writers = {} as Writers;
  for (const level of LEVELS) {
    for (const stamp of STAMPS) {
      writers[`${stamp}${level}`] = (...args) => {
        if (level !== "debug") write(options, level, stamp, args);
        else if (options.debug) self[`${stamp}log`](...args);
      };
    }
  }
  return writers;
}

function write(
  options: LogUtilOptions,
  level: Exclude<Level, "debug">,
  stamp: Stamp,
  args: unknown[],
): void {
  const { prefix, logger } = options;
  const line: unknown[] = [];
  if (stamp !== "") line.push(`[${new Date().toISOString()}]`);
  if (stamp === "tp") line.push(`[p:${process.pid}]`);
  if (prefix !== undefined && prefix !== null) line.push(prefix);
  const name = level === "err" ? "error" : level;
  const method = logger?.[name] ?? (name === "error" ? logger?.err : undefined);
  if (method) method.call(logger, ...line, ...args);
  else console[name](...line, ...args);
}
