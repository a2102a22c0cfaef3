import type { JobRequest, JobStepStore } from "../job_backend.ts";
import { insert } from "./jobs.ts";
import type { Lease } from "./leases.ts";
import { appendRecord, childOutcome, readRecords } from "./parts.ts";
import { find } from "./queries.ts";
import type { Scope } from "./schema.ts";

/** Runs a task on the file. */
type Access = <T>(task: (scope: Scope) => T) => Promise<T>;

/** The steps of a running job. `write` must run its task only while the job is held. */
export function stepStoreOf(job: Lease, read: Access, write: Access): JobStepStore {
  return {
    read: () => read((scope) => readRecords(scope, job.row)),
    append: (record) => write((scope) => appendRecord(scope, job.row, record)),
    addChildren: (children) => write((scope) => addChildren(scope, job, children)),
    children: (ids) => read((scope) => ids.map((id) => childOutcome(scope, job.row, id))),
  };
}

function addChildren(scope: Scope, parent: Lease, children: readonly JobRequest[]): string[] {
  const taken: string[] = [];
  for (const child of children) {
    if (find(scope, child.id!)) taken.push(child.id!);
    else insert(scope, child, { parent });
  }
  return taken;
}
