/**
 * A logger that writes text or JSON, and is safe to hand any value.
 *
 * ```ts
 * import { createLogger } from "@haversack/util/log";
 * import assert from "node:assert/strict";
 *
 * const lines: string[] = [];
 * const log = createLogger({ timestamp: false, sink: (line) => lines.push(line) });
 * log.info("Listening", { port: 8080 });
 * assert.deepEqual(lines, ["INFO Listening port=8080"]);
 * ```
 *
 * @module
 */

export * from "./create_logger.ts";
