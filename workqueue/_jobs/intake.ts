import { checkArray, checkObject, refuse } from "../../internal/check.ts";
import type { JobConnection, JobRequest, StoredJob } from "../job_backend.ts";
import type { Calls } from "./calls.ts";
import { toRequest } from "./checks.ts";
import { copyValue } from "./outcome.ts";
import type { JobAddOptions, JobQueueOptions } from "./types.ts";

/** The key of a queue's intake. It is a registered symbol, for another copy of this package. */
export const INTAKE: string = "@haversack/util/workqueue intake";

/** Adds jobs to a queue in two parts, checking and storing, which an outbox does apart. */
export class Intake {
  readonly #connection: JobConnection;
  readonly #calls: Calls;
  readonly #meta: JobQueueOptions["meta"];

  constructor(connection: JobConnection, calls: Calls, meta: JobQueueOptions["meta"]) {
    this.#connection = connection;
    this.#calls = calls;
    this.#meta = meta;
  }

  /** Checks and copies a job, but captures no `meta`. */
  check(action: string, name: string, payload: unknown, options: JobAddOptions): JobRequest {
    return toRequest(action, name, payload, options, this.#connection);
  }

  /** Checks and copies a job, and captures its `meta` in the caller's async context. */
  prepare(action: string, name: string, payload: unknown, options: JobAddOptions): JobRequest {
    const request = this.check(action, name, payload, options);
    const meta = this.#meta;
    if (meta) request.meta = copyValue(action, "meta", meta());
    return request;
  }

  /** Prepares each job of a list. `verb` and `listName` name it in errors, as in "add jobs[2]". */
  prepareAll(verb: string, listName: string, jobs: unknown): JobRequest[] {
    const action = `${verb} ${listName}`;
    checkArray(action, listName, jobs);
    type Listed = JobAddOptions & { name: string; payload?: unknown };
    return Array.from(jobs as Listed[], (job, index) => {
      checkObject(action, `${listName}[${index}]`, job);
      return this.prepare(`${action}[${index}]`, job.name, job.payload, job);
    });
  }

  /** Stores jobs that have been checked, in one round trip where the backend can. */
  store(
    action: string,
    requests: readonly JobRequest[],
    signal?: AbortSignal,
  ): Promise<(Omit<StoredJob, "name"> & { name?: string })[]> {
    const connection = this.#connection;
    return this.#calls.make(
      action,
      signal,
      () =>
        connection.addMany && requests.length > 0
          ? connection.addMany(requests, signal)
          : Promise.all(requests.map((request) => connection.add(request, signal))),
    );
  }
}

/** Gives the intake of a `JobQueue`, and refuses any other value. */
export function intakeOf(action: string, queue: unknown): Intake {
  return Object(queue)[Symbol.for(INTAKE)] ?? refuse(action, "queue", "a JobQueue", queue);
}
