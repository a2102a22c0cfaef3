// What callers and handlers are given of a job in memory. All of it is copied.

import { copyJson } from "../_jobs/outcome.ts";
import { lostJobError } from "../_jobs/running_jobs.ts";
import { shownAttempt, toStatus } from "../_jobs/states.ts";
import type { JobRecord, JobStatus, JobStepStore } from "../job_backend.ts";
import type { Entry, JobTable } from "./job_table.ts";

/** See `JobConnection.status`. */
export function statusOf({ state, attempt, startedAt, progress, error }: Entry): JobStatus {
  return copyJson(toStatus({ state, attempt: shownAttempt(attempt, startedAt), progress, error }));
}

/** See `JobConnection.inspect`. */
export function recordOf(entry: Entry): JobRecord {
  const { id, job, state, outcome, addedAt, runAt, startedAt, finishedAt } = entry;
  return {
    id,
    name: job.name,
    payload: copyJson(job.payload),
    state,
    attempt: shownAttempt(entry.attempt, startedAt),
    attempts: job.attempts,
    priority: job.priority,
    progress: copyJson(entry.progress),
    result: outcome?.ok ? copyJson(outcome.result) : undefined,
    error: copyJson(entry.error),
    meta: copyJson(job.meta),
    parent: entry.parent?.id,
    steps: entry.steps?.slice(),
    addedAt,
    runAt,
    startedAt,
    finishedAt,
  };
}

/** The steps of the run that has just started. `onAdd` is called when it has added children. */
export function stepStoreOf(jobs: JobTable, entry: Entry, onAdd: () => void): JobStepStore {
  const write = <T>(change: () => T): Promise<T> =>
    entry.state === "running" ? Promise.resolve(change()) : Promise.reject(lostJobError());
  return {
    read: () => Promise.resolve(entry.steps?.slice() ?? []),
    append: (record) => write(() => void (entry.steps ??= []).push(record)),
    addChildren: (children) =>
      write(() => {
        const taken: string[] = [];
        for (const child of children) {
          if (jobs.findDuplicate(child)) taken.push(child.id!);
          else jobs.addChild(entry, child);
        }
        onAdd();
        return taken;
      }),
    children: (ids) =>
      Promise.resolve(ids.map((id) => {
        const child = entry.children?.get(id);
        return child && (copyJson(child.outcome) ?? "unfinished");
      })),
  };
}
