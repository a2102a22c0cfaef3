/**
 * Durations, strict ISO 8601 dates, and a stopwatch.
 *
 * ```ts
 * import { formatDuration, parseDuration } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * assert.equal(formatDuration(parseDuration("90 minutes")), "1h 30m");
 * ```
 *
 * @module
 */

export * from "./format_duration.ts";
export * from "./is_iso8601.ts";
export * from "./parse_duration.ts";
export * from "./parse_iso8601.ts";
export * from "./split_duration.ts";
export * from "./start_time.ts";
export * from "./stopwatch.ts";
