// The changes that the dashboard can make.

import type { JobQueue } from "../job_queue.ts";
import type { Address } from "./address.ts";
import { cut, formatCount } from "./format.ts";

/** One kind of change. */
export interface Action {
  label: string;
  /** Whether the address must have a job's `id`. */
  needsId: boolean;
  /** What to ask first, for a bulk or destructive action. */
  question?(address: Address): string;
  /** Makes the change, and tells how many things it changed. */
  run(queue: JobQueue, address: Address): Promise<number | boolean>;
  /** Describes the outcome. */
  notice(count: number): string;
}

const UNCHANGED = "Nothing was done: the job has changed its state, or is gone.";

const ACTIONS = {
  retry: {
    label: "Retry",
    needsId: true,
    run: async (queue, { id }) => (await queue.get(id!))?.retry() ?? false,
    notice: (count) => count ? "The job was queued again." : UNCHANGED,
  },
  runNow: {
    label: "Run now",
    needsId: true,
    run: (queue, { id }) => queue.runNow(id!),
    notice: (count) => count ? "The job was made ready to run." : UNCHANGED,
  },
  cancel: {
    label: "Cancel job",
    needsId: true,
    question: ({ id }) =>
      `Cancel the job “${cut(id!)}” and its unfinished children? It cannot be retried afterwards.`,
    run: async (queue, { id }) => (await queue.get(id!))?.cancel() ?? false,
    notice: (count) => count ? "The job was cancelled." : UNCHANGED,
  },
  remove: {
    label: "Remove job",
    needsId: true,
    question: ({ id }) => `Remove the job “${cut(id!)}”? Its payload and outcome will be deleted.`,
    run: (queue, { id }) => queue.remove(id!),
    notice: (count) => count ? "The job was removed." : UNCHANGED,
  },
  retryAll: {
    label: "Retry all",
    needsId: false,
    question: ({ name }) =>
      `Run every failed job ${
        name === undefined ? "in this queue" : `named “${cut(name)}”`
      } again?`,
    run: (queue, { name }) => queue.retryAll({ name }),
    notice: (count) =>
      `${formatCount(count)} ${count === 1 ? "job was" : "jobs were"} queued again.`,
  },
  pause: {
    label: "Pause",
    needsId: false,
    run: (queue) => queue.pause().then(() => true),
    notice: () => "The queue was paused. Jobs that are running will finish.",
  },
  resume: {
    label: "Resume",
    needsId: false,
    run: (queue) => queue.resume().then(() => true),
    notice: () => "The queue was resumed.",
  },
} satisfies Record<string, Action>;

/** The name of an action in a URL. */
export type ActionName = keyof typeof ACTIONS;

/** Finds an action by a name that may be any text. */
export function findAction(name: string | undefined): Action | undefined {
  return Object.hasOwn(ACTIONS, name ?? "") ? ACTIONS[name as ActionName] : undefined;
}
