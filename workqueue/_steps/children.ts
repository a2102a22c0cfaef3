// Adding a job's children exactly once, and collecting their outcomes.

import { show } from "../../internal/show.ts";
import { cancelled, revive, toFailure } from "../_jobs/outcome.ts";
import { randomToken } from "../_jobs/random_token.ts";
import type { JobOutcome, JobRequest, JobStepStore } from "../job_backend.ts";
import { childIds, type ChildrenRecord, encodeRecord } from "./records.ts";

/** Refuses what a child cannot have. */
export function checkChildren(jobs: readonly JobRequest[]): void {
  const ids = new Set<string>();
  for (const [index, { id, dedupe }] of jobs.entries()) {
    const action = `Cannot add children[${index}]`;
    if (dedupe !== undefined) {
      throw new TypeError(`${action}: "dedupe" must be left out, got ${show(dedupe)}`);
    }
    if (id === undefined) continue;
    if (ids.has(id)) throw new RangeError(`${action}: an earlier child has the id ${show(id)}`);
    ids.add(id);
  }
}

/** Stores a new step, and adds its children. */
export async function startChildren(
  store: JobStepStore,
  name: string,
  jobs: readonly JobRequest[],
): Promise<ChildrenRecord> {
  const step: ChildrenRecord = {
    type: "children",
    name,
    at: Date.now(),
    count: jobs.length,
    token: randomToken(),
  };
  for (const [index, { id }] of jobs.entries()) if (id !== undefined) (step.ids ??= {})[index] = id;
  // The ids are stored first, so that a run which is killed leaves a trace of what it may have added.
  await store.append(encodeRecord(step));
  await addMissing(store, step, jobs, []);
  return step;
}

/** Adds those children of a stored step that an interrupted run did not add. */
export async function resumeChildren(
  store: JobStepStore,
  step: ChildrenRecord,
  jobs: readonly JobRequest[],
): Promise<void> {
  await addMissing(store, step, jobs, await store.children(childIds(step)));
}

async function addMissing(
  store: JobStepStore,
  step: ChildrenRecord,
  jobs: readonly JobRequest[],
  known: readonly unknown[],
): Promise<void> {
  const missing = childIds(step).flatMap((id, index) =>
    known[index] ? [] : { ...jobs[index]!, id }
  );
  const taken = missing.length > 0 ? await store.addChildren(missing) : [];
  await store.append(encodeRecord({ type: "added", name: step.name, taken }));
  step.taken = taken;
}

/** Stores the outcomes in the step if every child has finished, and tells whether they have. */
export async function joinChildren(store: JobStepStore, step: ChildrenRecord): Promise<boolean> {
  if (step.outcomes) return true;
  const ids = childIds(step);
  const found = await store.children(ids);
  const taken = new Set(step.taken);
  const outcomes: JobOutcome[] = [];
  for (const [index, id] of ids.entries()) {
    const outcome = taken.has(id) ? idWasTaken(id) : found[index] ?? cancelled();
    if (outcome === "unfinished") return false;
    outcomes.push(outcome);
  }
  await store.append(encodeRecord({ type: "joined", name: step.name, outcomes }));
  step.outcomes = outcomes;
  return true;
}

function idWasTaken(id: string): JobOutcome {
  return toFailure(`Cannot add a child: another job has the id ${show(id)}`);
}

/** A child's outcome, as its parent's handler sees it. */
export function toSettled(outcome: JobOutcome): PromiseSettledResult<unknown> {
  return outcome.ok
    ? { status: "fulfilled", value: outcome.result }
    : { status: "rejected", reason: revive(outcome.error) };
}
