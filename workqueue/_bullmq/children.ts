// Children are BullMQ's dependencies. With `ignoreDependencyOnFailure`, a parent keeps the outcome
// of each child, also after that child has been removed.

import type { JobOutcome } from "../job_backend.ts";
import type { Backend } from "./bullmq_types.ts";
import { decodeFailure, decodeResult } from "./format.ts";

/** How a child ended. */
export type ChildState = JobOutcome | "unfinished";

/** What a parent knows of its children in the same queue, by BullMQ's ids. */
export async function readChildren(
  { backend }: { backend: Backend },
  parentId: string,
): Promise<Map<string, ChildState>> {
  const { processed = {}, ignored = {}, unprocessed = [] } = await backend
    .getDependencies(parentId, {});
  const start = backend.toKey("");
  const children = new Map<string, ChildState>();
  const note = (key: string, state: ChildState): void => {
    if (key.startsWith(start)) children.set(key.slice(start.length), state);
  };
  for (const key of unprocessed) note(key, "unfinished");
  for (const [key, reason] of Object.entries(ignored)) note(key, decodeFailure(reason));
  for (const [key, stored] of Object.entries(processed)) note(key, decodeResult(stored));
  return children;
}

/** The children that are unfinished, or that have failed and so may have been retried. */
export function notDone(children: Map<string, ChildState>): string[] {
  return [...children].flatMap(([id, state]) => state === "unfinished" || !state.ok ? id : []);
}

/** Lets a job's unfinished children go on without it, and answers whether it had any. */
export async function detachChildren(backend: Backend, parentId: string): Promise<boolean> {
  let hadAny = false;
  for (const [id, state] of await readChildren({ backend }, parentId)) {
    if (state !== "unfinished") continue;
    await backend.removeChildDependency(id, backend.toKey(parentId));
    hadAny = true;
  }
  return hadAny;
}
