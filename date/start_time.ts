/**
 * The time at which the program started.
 *
 * @module
 */

/**
 * When the process, worker or page started, in whole milliseconds since 1970. It does not depend
 * on when this module was imported.
 *
 * @example
 * ```ts
 * import { formatDuration, START_TIME } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * const uptime = formatDuration(Date.now() - START_TIME, { smallestUnit: "second" });
 * assert.match(uptime, /^\d+[ms]/);
 * ```
 */
// The call lets a bundler drop the constant, which it may not do with a bare property read.
export const START_TIME: number = /* @__PURE__ */ (() => Math.floor(performance.timeOrigin))();
