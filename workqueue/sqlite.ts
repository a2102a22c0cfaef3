/**
 * A `JobQueue` backend that keeps its jobs in a SQLite file, with no server and nothing to install.
 * It needs `node:sqlite`, which comes with Deno and with Node 22.13 or later.
 *
 * @module
 */

import { bindContext } from "../internal/async_context.ts";
import {
  checkBoolean,
  checkDuration,
  checkFunction,
  checkLimit,
  checkObject,
} from "../internal/check.ts";
import { toSqlitePath } from "../internal/system/sqlite.ts";
import { withoutLogin } from "../internal/without_login.ts";
import { checkKey } from "./_jobs/checks.ts";
import { SqliteConnection } from "./_sqlite/connection.ts";
import type { JobBackend } from "./job_backend.ts";

/** Options for {@linkcode sqliteBackend}. */
export interface SqliteBackendOptions {
  /** A file on a local disk. It is made, with its folders, on first use. */
  path: string | URL;
  /** Tells apart the queues in one file. Default: `"default"`. */
  name?: string | undefined;
  /**
   * Whether `add`, and every other call that changes something, waits for the disk. Without that
   * wait, a job outlives its process, but a power cut may lose the latest ones. Default: true.
   */
  fsync?: boolean | undefined;
  /**
   * Milliseconds for which a call waits while another process has the file locked, before it rejects
   * with a `TimeoutError`. Default: 10,000.
   */
  timeout?: number | undefined;
  /**
   * Milliseconds without a sign of life after which this worker counts as dead, and its jobs run
   * again. A handler may run for any time, but must not block the event loop for half of this.
   * Default: 30,000.
   */
  stallTimeout?: number | undefined;
  /**
   * Told of trouble that no call reports, such as a full disk that keeps a worker from storing a
   * result. The worker tries again each second. Default: none.
   */
  onError?: ((error: Error) => void) | undefined;
}

/**
 * Keeps a `JobQueue`'s jobs in a SQLite file, which any number of processes on one machine may
 * share. A job is on disk when `add` resolves. A worker keeps its process alive until `close`.
 *
 * **Delivery is at least once.** When a worker dies, its jobs run again with the same `id` and
 * `attempt`, so a handler must be safe to repeat. A job that has lost more than 10 workers fails.
 *
 * The first call opens the file, and rejects if the runtime has no SQLite, if the file is another
 * program's, or if a later release has changed its schema. Such a file is left as it is.
 *
 * Requires `allow-read` and `allow-write` for the file's folder.
 *
 * @example
 * ```ts
 * import { JobQueue } from "@haversack/util/workqueue";
 * import { sqliteBackend } from "@haversack/util/workqueue/sqlite";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const folder = mkdtempSync(join(tmpdir(), "jobs-"));
 * const backend = sqliteBackend({ path: join(folder, "jobs.db") });
 * {
 *   await using before = new JobQueue({ backend });
 *   await before.add("greet", "Ada", { id: "welcome" });
 * }
 * {
 *   await using after = new JobQueue({ backend });
 *   await after.work({ greet: (name) => `Hello, ${name}` });
 *   assert.equal(await (await after.get("welcome"))?.result(), "Hello, Ada");
 * }
 * rmSync(folder, { recursive: true });
 * ```
 *
 * @param options The file, the queue's name, and limits.
 * @returns A backend for `new JobQueue({ backend })`.
 */
export function sqliteBackend(options: SqliteBackendOptions): JobBackend {
  const action = "create a SQLite backend";
  checkObject(action, "options", withoutLogin(options));
  const { name = "default", fsync = true, timeout = 10_000, stallTimeout = 30_000, onError } =
    options;
  const path = toSqlitePath(action, options.path);
  checkKey(action, "name", name);
  checkBoolean(action, "fsync", fsync);
  checkDuration(action, "timeout", timeout);
  checkLimit(action, "stallTimeout", stallTimeout, 1);
  if (onError !== undefined) checkFunction(action, "onError", onError);
  const settings = {
    path,
    name,
    fsync,
    timeout,
    stallTimeout,
    onError: onError && bindContext(onError),
  };
  return { connect: () => new SqliteConnection(settings) };
}
