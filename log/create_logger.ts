/**
 * Makes a logger that writes text or JSON.
 *
 * @module
 */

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
import { toEntry } from "./_entry.ts";
import { quote } from "./_escape.ts";
import { jsonFormat, textFormat } from "./_format.ts";
import { Keys } from "./_keys.ts";
import { Redaction } from "./_redaction.ts";
import { type Fields, Serializer, unreadable } from "./_serializer.ts";

const ACTION = "create a logger";
const LEVELS = ["debug", "info", "warn", "error"] as const;
const THRESHOLDS = [...LEVELS, "silent"] as const;

let lastTime = { now: NaN, text: "" };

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
  /**
   * The lowest level that is written, or `"silent"` for none.
   *
   * @default {"info"}
   */
  level?: LogLevel | "silent" | undefined;
  /** Text that goes before every message, or into the field `prefix` in JSON. */
  prefix?: string | undefined;
  /**
   * Whether entries have the time, in ISO 8601 and UTC.
   *
   * @default {true}
   */
  timestamp?: boolean | undefined;
  /**
   * Whether entries have the process id, where there is one.
   *
   * @default {false}
   */
  pid?: boolean | undefined;
  /**
   * The form of an entry.
   *
   * - `"text"`: `<time> INFO [<pid>] <prefix> <message> key=value`, with errors indented below.
   * - `"json"`: one line with `time`, `level`, `pid`, `prefix`, `message`, `error` (or `errors`, if
   *   there are several) and the fields.
   *
   * @default {"text"}
   */
  format?: "text" | "json" | undefined;
  /**
   * Where entries go. If it throws or rejects, the entry goes to `console.error`. The default
   * writes `warn` and `error` to standard error, and the rest to standard output.
   *
   * @default {console}
   */
  sink?: LogSink | undefined;
  /**
   * Roughly how many characters of data one call may log. The rest, and whatever is nested more
   * than 32 deep, shows as `[Truncated]`.
   *
   * @default {1_000_000}
   */
  maxEntryLength?: number | undefined;
  /**
   * The keys whose values show as `[Redacted]`: names such as `"password"`, and paths such as
   * `"headers.authorization"`. A `*` stands for any one key, or for a part of one, as in `"*token"`.
   * They match at any depth and in any letter case, also in errors, maps, `Headers`,
   * `URLSearchParams`, and HTTP requests and responses. Other text is not searched.
   *
   * @default {[]}
   */
  redact?: readonly string[] | undefined;
  /**
   * Gives more fields, or nothing. It is called for each entry that is written, so it can read an
   * `AsyncLocalStorage`. The fields of a child and of the call win over these.
   */
  context?: (() => object | null | undefined) | undefined;
}

/**
 * Writes log entries. Each level takes any values in any order: plain objects become fields, errors
 * are written with their stack and cause, and the rest, joined by spaces, is the message. The
 * functions work when detached from the logger.
 *
 * This is the type to accept in your own functions. `createLogger` gives a {@linkcode FullLogger}.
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

/** A {@linkcode Logger} with the further members of pino's, which Fastify requires. */
export interface FullLogger extends Logger {
  /** The lowest level that is written. */
  readonly level: LogLevel | "silent";
  /** The same as `debug`. */
  readonly trace: (...values: unknown[]) => void;
  /** The same as `error`. It does not end the process. */
  readonly fatal: (...values: unknown[]) => void;
  /** Writes nothing. */
  readonly silent: (...values: unknown[]) => void;
  /**
   * Makes a logger that adds `fields`, as they are now, to each entry. Later fields win. The child
   * can have its own `level`, where `"trace"` means `"debug"` and `"fatal"` means `"error"`.
   */
  readonly child: (fields: object, options?: { level?: string | undefined }) => FullLogger;
}

/**
 * Makes a logger that writes text or JSON.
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
 * @example Keep secrets out, and add the current request to each entry
 * ```ts
 * import { createLogger } from "@haversack/util/log";
 * import assert from "node:assert/strict";
 *
 * const lines: string[] = [];
 * const log = createLogger({
 *   redact: ["password"],
 *   context: () => ({ request: 7 }),
 *   timestamp: false,
 *   sink: (line) => lines.push(line),
 * });
 * log.info("Signed up", { user: { Password: "hunter2" } });
 * assert.deepEqual(lines, ['INFO Signed up request=7 user={"Password":"[Redacted]"}']);
 * ```
 *
 * @param options What to write, and where.
 * @returns The logger.
 * @throws {TypeError | RangeError} If an option is invalid.
 */
export function createLogger(options?: LoggerOptions): FullLogger;
/**
 * Keeps `ReturnType<typeof createLogger>` a plain {@linkcode Logger}, which a test double can fill.
 *
 * @ignore
 */
export function createLogger(options?: LoggerOptions): Logger;
export function createLogger(options: LoggerOptions = {}): FullLogger {
  checkObject(ACTION, "options", options);
  const { level = "info", prefix, timestamp = true, pid = false, format = "text" } = options;
  const { sink = console, maxEntryLength = 1_000_000, redact = [], context } = options;
  checkChoice(ACTION, "level", level, THRESHOLDS);
  checkChoice(ACTION, "format", format, ["text", "json"]);
  if (prefix !== undefined) checkString(ACTION, "prefix", prefix);
  checkBoolean(ACTION, "timestamp", timestamp);
  checkBoolean(ACTION, "pid", pid);
  checkLimit(ACTION, "maxEntryLength", maxEntryLength, 1);
  checkSink(sink);
  if (context !== undefined) checkFunction(ACTION, "context", context);
  const keys = new Keys(new Redaction(ACTION, redact));

  const processId = pid ? (globalThis as { process?: { pid?: number } }).process?.pid : undefined;
  const makeFormat = format === "json" ? jsonFormat : textFormat;
  const [debug, info, warn, error] = LEVELS.map((level) =>
    makeFormat({ level, pid: processId, prefix }, keys)
  );
  const formats = { debug, info, warn, error };
  const newSerializer = (): Serializer => new Serializer(keys, maxEntryLength);
  const startFields = context ? contextReader(context, newSerializer) : (): Fields => new Map();

  const withFields = (inherited: Fields, level: FullLogger["level"]): FullLogger => {
    const method = (own: LogLevel): Logger["info"] => {
      if (THRESHOLDS.indexOf(own) < THRESHOLDS.indexOf(level)) return silent;
      const render = formats[own]!;
      return (...values) => {
        const time = timestamp ? currentTime() : undefined;
        const fields = startFields();
        inherited.forEach((json, name) => fields.set(name, json));
        write(sink, own, render(time, toEntry(values, fields, newSerializer())));
      };
    };
    return {
      level,
      trace: method("debug"),
      debug: method("debug"),
      info: method("info"),
      warn: method("warn"),
      error: method("error"),
      fatal: method("error"),
      silent,
      child(fields, options) {
        checkObject("create a child logger", "fields", fields);
        const own = newSerializer().addFields(fields, new Map(inherited));
        // Fastify passes an empty level for a route that has none of its own.
        return withFields(own, options?.level ? toThreshold(options.level) : level);
      },
    };
  };
  return withFields(new Map(), level);
}

function silent(): void {}

function toThreshold(name: string): FullLogger["level"] {
  const level = name === "trace" ? "debug" : name === "fatal" ? "error" : name;
  checkChoice("create a child logger", "level", level, THRESHOLDS);
  return level as FullLogger["level"];
}

/** Makes the function that gives the fields of `context`, and never throws. */
function contextReader(context: () => unknown, newSerializer: () => Serializer): () => Fields {
  let isReading = false;
  return () => {
    const fields: Fields = new Map();
    // A context that logs would otherwise call itself without end.
    if (isReading) return fields;
    isReading = true;
    try {
      const given = context();
      if (given instanceof Promise) {
        // Its unhandled rejection would end the process.
        given.catch(() => {});
        return fields.set("context", quote(unreadable('"context" must not be async')));
      }
      // The store of an AsyncLocalStorage is often a map.
      const source = given instanceof Map ? Object.fromEntries(given) : given;
      return typeof source === "object" && source
        ? newSerializer().addFields(source, fields)
        : fields;
    } catch (thrown) {
      return fields.set("context", quote(unreadable(thrown)));
    } finally {
      isReading = false;
    }
  };
}

/** Formatting the time costs as much as a short entry, so entries of one millisecond share it. */
function currentTime(): string {
  const now = Date.now();
  if (now !== lastTime.now) lastTime = { now, text: new Date(now).toISOString() };
  return lastTime.text;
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
