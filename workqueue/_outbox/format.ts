// The `job` column. Rows outlive a release, so a change needs a new format and a reader for this one.

import { show } from "../../internal/show.ts";
import type { Intake } from "../_jobs/intake.ts";
import type { JobRequest } from "../job_backend.ts";
import type { Row } from "./types.ts";

/** The value of the `format` column. */
export const FORMAT = 1;

/** JSON writes `Infinity` as `null`. These options may be infinite. */
const UNBOUNDED = ["attempts", "delay", "retryDelay"] as const;

/** Writes a checked job. The text has no NUL and no lone surrogate, so any database can hold it. */
export function encodeJob(request: JobRequest): string {
  return JSON.stringify(request);
}

/** Reads a row, and checks its job as `add` would. It throws for a row that it cannot use. */
export function decodeJob({ format, job, age }: Row, intake: Intake): JobRequest {
  const action = "read the row";
  if (format !== FORMAT) {
    const why = `it has format ${show(format)}, and this release reads format ${FORMAT}`;
    throw new Error(`Cannot ${action}: ${why}; upgrade @haversack/util`);
  }
  const stored = JSON.parse(job);
  if (stored?.id === undefined) throw new TypeError(`Cannot ${action}: its job has no id`);
  for (const option of UNBOUNDED) if (stored[option] === null) stored[option] = Infinity;
  const request = intake.check(action, stored.name, stored.payload, stored);
  request.delay = Math.max(request.delay - Math.max(Math.floor(age), 0), 0);
  if (stored.meta !== undefined) request.meta = stored.meta;
  return request;
}
