import { toError } from "../errors/to_error.ts";
import {
  checkBoolean,
  checkChoice,
  checkFunction,
  checkLimit,
  checkObject,
  checkString,
} from "../internal/check.ts";
import { show } from "../internal/show.ts";
import { addFields, toEntry } from "./_entry.ts";
import { formatJson, formatText } from "./_format.ts";
import { type DataObject, Snapshot } from "./_snapshot.ts";

const ACTION = "create a logger";
const LEVELS = ["debug", "info", "warn", "error"] as const;

/** How much an entry matters, from least to most. */
export type LogLevel = "debug" | "info" | "warn" | "error";

/**
 * Where entries go: a function, or an object such as `console` with a method for each level. Each
 * entry arrives as one string, without a final line break.
 */
export type LogSink =
  | ((line: string, level: LogLevel) => void)
  | Readonly<Record<LogLevel, (line: string) => void>>;

/** Options for {@linkcode createLogger}. */
export interface LoggerOptions {
  /** The lowest level that is written, or `"silent"` for none. Default: `"info"`. */
  level?: LogLevel | "silent" | undefined;
  /** Text that goes before every message, or into the field `prefix` in JSON. */
  prefix?: string | undefined;
  /** Whether entries have the time, in ISO 8601 and UTC. Default: `true`. */
  timestamp?: boolean | undefined;
  /** Whether entries have the process id, where there is one. Default: `false`. */
  pid?: boolean | undefined;
  /**
   * The form of an entry. Default: `"text"`.
   *
   * - `"text"`: `<time> INFO [<pid>] <prefix> <message> key=value`, with errors indented below.
   * - `"json"`: one line with `time`, `level`, `pid`, `prefix`, `message`, `error` (or `errors`, if
   *   there are several) and the fields.
   */
  format?: "text" | "json" | undefined;
  /**
   * Where entries go. If it throws or rejects, the entry goes to `console.error`. Default:
   * `console`, which writes `warn` and `error` to standard error, and the rest to standard output.
   */
  sink?: LogSink | undefined;
  /**
   * Roughly how many characters of data one call may log. The rest, and whatever is nested more
   * than 32 deep, shows as `[Truncated]`. Default: 1,000,000.
   */
  maxEntryLength?: number | undefined;
}

/**
 * Writes log entries. Each level takes any values in any order: plain objects become fields, errors
 * are written with their stack and cause, and the rest, joined by spaces, is the message. The
 * functions work when detached from the logger.
 */
export interface Logger {
  /** Logs detail for developers. */
  readonly debug: (...values: unknown[]) => void;
  /** Logs a normal event. */
  readonly info: (...values: unknown[]) => void;
  /** Logs something that may need attention. */
  readonly warn: (...values: unknown[]) => void;
  /** Logs a failure. */
  readonly error: (...values: unknown[]) => void;
  /** Makes a logger that adds `fields`, as they are now, to each entry. Later fields win. */
  readonly child: (fields: object) => Logger;
}

/**
 * Makes a logger.
 *
 * Logging never throws, whatever it is given: cycles, bigints, maps, throwing getters and proxies
 * all get a readable form. Text stays text: line breaks and terminal escapes are written as `\n`
 * and `\u001b`, and `%s` has no meaning. A field cannot replace what the logger writes: one named
 * `level`, `time` or `message`, for instance, is kept as `_level`, `_time` or `_message`.
 *
 * @example
 * ```ts
 * import { createLogger } from "@haversack/util/log";
 * import assert from "node:assert/strict";
 *
 * const lines: string[] = [];
 * const log = createLogger({ format: "json", sink: (line) => lines.push(line) });
 * log.child({ order: 7 }).error("Payment failed", new Error("Declined", { cause: "expired" }));
 *
 * const { level, message, order, error } = JSON.parse(lines[0]!);
 * assert.deepEqual([level, message, order, error.cause], ["error", "Payment failed", 7, "expired"]);
 * ```
 *
 * @param options What to write, and where.
 * @returns The logger.
 */
export function createLogger(options: LoggerOptions = {}): Logger {
  checkObject(ACTION, "options", options);
  const { level = "info", prefix, timestamp = true, pid = false, format = "text" } = options;
  const { sink = console, maxEntryLength = 1_000_000 } = options;
  const thresholds = [...LEVELS, "silent"];
  checkChoice(ACTION, "level", level, thresholds);
  checkChoice(ACTION, "format", format, ["text", "json"]);
  if (prefix !== undefined) checkString(ACTION, "prefix", prefix);
  checkBoolean(ACTION, "timestamp", timestamp);
  checkBoolean(ACTION, "pid", pid);
  checkLimit(ACTION, "maxEntryLength", maxEntryLength, 1);
  checkSink(sink);

  const processId = pid ? (globalThis as { process?: { pid?: number } }).process?.pid : undefined;
  const render = format === "json" ? formatJson : formatText;

  const withFields = (inherited: DataObject): Logger => {
    const method = (own: LogLevel): Logger["info"] => {
      if (thresholds.indexOf(own) < thresholds.indexOf(level)) return () => {};
      return (...values) => {
        const time = timestamp ? new Date().toISOString() : undefined;
        const entry = toEntry(values, inherited, maxEntryLength);
        write(sink, own, render({ time, level: own, pid: processId, prefix }, entry));
      };
    };
    return {
      debug: method("debug"),
      info: method("info"),
      warn: method("warn"),
      error: method("error"),
      child(fields) {
        checkObject("create a child logger", "fields", fields);
        const copy = Object.assign(Object.create(null), inherited);
        return withFields(addFields(new Snapshot(maxEntryLength), fields, copy));
      },
    };
  };
  return withFields({});
}

function checkSink(sink: LogSink): void {
  if (typeof sink === "function") return;
  checkObject(ACTION, "sink", sink);
  for (const level of LEVELS) checkFunction(ACTION, `sink.${level}`, sink[level]);
}

function write(sink: LogSink, level: LogLevel, line: string): void {
  try {
    // A console looks for "%s" in its first argument only when there is a second.
    const result: unknown = typeof sink === "function" ? sink(line, level) : sink[level](line);
    // An async function passes for a sink, and its unhandled rejection would end the process.
    if (result instanceof Promise) result.catch((thrown) => report(thrown, line));
  } catch (thrown) {
    report(thrown, line);
  }
}

function report(thrown: unknown, line: string): void {
  try {
    console.error(`Cannot write to the log sink: ${show(toError(thrown).message)}\n${line}`);
  } catch {
    // There is nowhere left to report to, and a log call must not break its caller.
  }
}
