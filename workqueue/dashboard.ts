/**
 * A web dashboard for job queues, as one `fetch`-style handler. It shows counts, jobs, errors and
 * schedules, and can retry, cancel and pause. It needs no framework and makes no outside request.
 *
 * @module
 */

import {
  checkBoolean,
  checkFunction,
  checkObject,
  checkString,
  refuse,
} from "../internal/check.ts";
import { messagePage } from "./_dashboard/parts.ts";
import { securityHeaders, toResponse } from "./_dashboard/reply.ts";
import { route, type Settings } from "./_dashboard/routes.ts";
import type { JobDefinition, JobQueue } from "./job_queue.ts";

/** Options for {@linkcode jobDashboard}. */
export interface JobDashboardOptions {
  /**
   * Decides who may use the dashboard. It is called for every request. Only `true` allows a request.
   * A `Response`, such as a login challenge, is sent as the reply. Any other value, or an error,
   * gives a 403 reply with no data.
   */
  authorize: (request: Request) => boolean | Response | PromiseLike<boolean | Response>;
  /**
   * Hides the buttons, and refuses every action on the server.
   *
   * @default {false}
   */
  readOnly?: boolean | undefined;
  /**
   * The path in the URLs that the handler receives. Any other path gives a 404 reply.
   *
   * @default {"/"}
   */
  basePath?: string | undefined;
  /**
   * Milliseconds for which a page waits for a queue, before it shows the queue as unavailable.
   *
   * @default {5000}
   */
  timeout?: number | undefined;
}

/**
 * Creates a web dashboard for job queues, as a function from a `Request` to a `Response`.
 *
 * The handler mounts in `Deno.serve`, `Bun.serve` and Hono, and through an adapter in Express. It
 * shows every payload to the users whom `authorize` allows.
 *
 * @example
 * ```ts
 * import { JobQueue } from "@haversack/util/workqueue";
 * import { jobDashboard } from "@haversack/util/workqueue/dashboard";
 * import assert from "node:assert/strict";
 *
 * await using mail = new JobQueue();
 * const dashboard = jobDashboard({ Mail: mail }, {
 *   authorize: (request) => request.headers.get("x-role") === "operator",
 * });
 *
 * const headers = { "x-role": "operator" };
 * assert.equal((await dashboard(new Request("http://localhost/", { headers }))).status, 200);
 * assert.equal((await dashboard(new Request("http://localhost/"))).status, 403);
 * ```
 *
 * @param queues The queues to show, by title.
 * @param options Who may use the dashboard, and where it is mounted.
 * @returns The request handler.
 * @throws {TypeError} If `authorize` is missing, or `queues` holds anything but one or more queues.
 * @throws {RangeError} If `basePath` is not a path, or `timeout` is out of range.
 */
export function jobDashboard<
  Jobs extends { [Title in keyof Jobs]: Record<keyof Jobs[Title], JobDefinition> },
>(
  queues: { readonly [Title in keyof Jobs]: JobQueue<Jobs[Title]> },
  options: JobDashboardOptions,
): (request: Request) => Promise<Response> {
  const settings = toSettings(queues, options);
  const { authorize } = options;
  let required: Promise<Record<string, string>> | undefined;

  const answer = async (request: Request): Promise<Response> => {
    let verdict: unknown;
    try {
      verdict = await authorize(request);
    } catch {
      // The error may hold secrets, and this user has not been authorized.
    }
    if (verdict === true) return await route(request, settings);
    // By shape, because server adapters replace the global class.
    if (typeof (verdict as Response | undefined)?.arrayBuffer === "function") {
      return verdict as Response;
    }
    return toResponse(messagePage(403, "Access denied", "You may not use this dashboard."));
  };

  return async (request) => {
    if (typeof request?.headers?.get !== "function") {
      const expected = "a fetch Request (Express needs an adapter, such as @hono/node-server)";
      refuse("serve a job dashboard", "request", expected, request);
    }
    const { body, status, headers: given } = await answer(request);
    const headers = new Headers(given);
    for (const [name, value] of Object.entries(await (required ??= securityHeaders()))) {
      if (!headers.has(name)) headers.set(name, value);
    }
    return new Response(request.method === "HEAD" ? null : body, { status, headers });
  };
}

function toSettings(record: object, options: JobDashboardOptions): Settings {
  const action = "create a job dashboard";
  checkObject(action, "queues", record);
  const queues = new Map<string, JobQueue>(Object.entries(record));
  if (queues.size === 0) {
    refuse(action, "queues", "a record of queues by title, such as { Mail: queue }", record);
  }
  for (const [title, queue] of queues) {
    if (typeof queue?.stats !== "function") refuse(action, `queues.${title}`, "a JobQueue", queue);
  }
  checkObject(action, "options", options);
  const { authorize, readOnly = false, basePath = "/", timeout = 5000 } = options;
  checkFunction(action, "authorize", authorize);
  checkBoolean(action, "readOnly", readOnly);
  checkString(action, "basePath", basePath);
  if (!/^\/(?!\/)[^?#\\]*$/.test(basePath)) {
    refuse(action, "basePath", 'a path such as "/admin/jobs"', basePath, "string");
  }
  if (!Number.isInteger(timeout) || timeout < 1 || timeout >= 2 ** 31) {
    refuse(action, "timeout", "whole milliseconds, from 1 to 24 days", timeout, "number");
  }
  const { pathname } = new URL(basePath, "http://localhost");
  return { queues, readOnly, basePath: pathname.replace(/\/$/, ""), timeout };
}
