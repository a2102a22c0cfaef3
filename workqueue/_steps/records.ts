// What a job stores of its steps: a list of JSON records that only grows. Jobs outlive a release,
// so every form here must stay readable. docs/workflows.md describes the format.

import type { JobOutcome } from "../job_backend.ts";
import type { JobStepDetails } from "./types.ts";

/** A `run` that has finished. */
export interface RunRecord {
  type: "run";
  name: string;
  at: number;
  result?: unknown;
}

/** A `sleep` that has been reached. */
export interface SleepRecord {
  type: "sleep";
  name: string;
  at: number;
  until: number;
}

/** A `children` that has been reached. It is stored before any child is added. */
export interface ChildrenRecord {
  type: "children";
  name: string;
  at: number;
  count: number;
  /** A child's id is the token, a hyphen and its index, unless `ids` has another. */
  token: string;
  ids?: Record<number, string>;
  /** From a later "added" record: all have been added, but for these ids, which were taken. */
  taken?: string[];
  /** From a later "joined" record: all have finished. */
  outcomes?: JobOutcome[];
}

/** A step, with what later records have added to it. */
export type Step = RunRecord | SleepRecord | ChildrenRecord;

/** Any stored record. A "wake", which `runNow` writes, ends the sleeps before it. */
export type StepRecord =
  | Step
  | { type: "added"; name: string; taken: string[] }
  | { type: "joined"; name: string; outcomes: JobOutcome[] }
  | { type: "wake"; at: number };

/** The stored text of a record. */
export function encodeRecord(record: StepRecord): string {
  return JSON.stringify({ v: 1, ...record });
}

/** Reads records into steps by name. Of two records for the same thing, the first counts. */
export function readSteps(records: readonly string[]): Map<string, Step> {
  const steps = new Map<string, Step>();
  const sleeps: SleepRecord[] = [];
  for (const text of records) {
    const record = decodeRecord(text);
    if (record?.type === "wake") {
      for (const sleep of sleeps.splice(0)) sleep.until = Math.min(sleep.until, record.at);
    } else if (record?.type === "added" || record?.type === "joined") {
      const step = steps.get(record.name);
      if (step?.type !== "children") continue;
      if (record.type === "added") step.taken ??= record.taken;
      else step.outcomes ??= record.outcomes;
    } else if (record && !steps.has(record.name)) {
      steps.set(record.name, record);
      if (record.type === "sleep") sleeps.push(record);
    }
  }
  return steps;
}

/** Gives `undefined` for other text, such as a line that another BullMQ program has logged. */
function decodeRecord(text: string): StepRecord | undefined {
  try {
    const record = JSON.parse(text);
    return record.v === 1 ? record : undefined;
  } catch {
    return undefined;
  }
}

/** The ids of a step's children, in their order. */
export function childIds({ count, token, ids }: ChildrenRecord): string[] {
  return Array.from({ length: count }, (_, index) => ids?.[index] ?? `${token}-${index}`);
}

/** A job's steps, as `inspect` gives them. */
export function describeSteps(records: readonly string[]): JobStepDetails[] {
  return Array.from(readSteps(records).values(), (step) => {
    const { type, name, at } = step;
    if (type === "run") {
      const { result } = step;
      return { name, type, state: "done", storedAt: at, ...result !== undefined && { result } };
    }
    const isDone = type === "sleep" ? step.until <= Date.now() : step.outcomes !== undefined;
    const state = isDone ? "done" : "waiting";
    return type === "sleep"
      ? { name, type, state, storedAt: at, until: step.until }
      : { name, type, state, storedAt: at, children: childIds(step) };
  });
}
