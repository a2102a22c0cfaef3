/**
 * Waiting, timeouts, retries, concurrent mapping, locks, rate limits and batching. Whatever waits
 * takes a `signal`; an abort rejects with its reason, starts no more work, and leaves no timer or
 * listener behind.
 *
 * ```ts
 * import { mapConcurrent, retry } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const load = async (url: string, signal: AbortSignal) => (await fetch(url, { signal })).text();
 * const pages = await mapConcurrent(
 *   ["data:,one", "data:,two"],
 *   (url, _index, signal) => retry(() => load(url, signal), { signal }),
 *   { concurrency: 8, timeout: 60_000 },
 * );
 * assert.deepEqual(pages, ["one", "two"]);
 * ```
 *
 * @module
 */

export * from "./batch.ts";
export * from "./circuit_breaker.ts";
export * from "./defer.ts";
export * from "./keyed_mutex.ts";
export * from "./map_concurrent.ts";
export * from "./map_settled.ts";
export * from "./map_stream.ts";
export * from "./mutex.ts";
export * from "./permit.ts";
export * from "./rate_limiter.ts";
export * from "./repeat.ts";
export * from "./retry.ts";
export * from "./semaphore.ts";
export * from "./sequence.ts";
export * from "./sleep.ts";
export * from "./wait_until.ts";
export * from "./with_timeout.ts";
