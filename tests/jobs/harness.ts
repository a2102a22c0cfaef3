// What the tests that run on every job backend share.

import { test } from "node:test";
import { defer } from "../../async/defer.ts";
import { waitUntil } from "../../async/wait_until.ts";
import type { JobBackend, JobState } from "../../workqueue/job_backend.ts";
import {
  type JobAddOptions,
  type JobHandle,
  JobQueue,
  type JobQueueOptions,
  type JobRunContext,
} from "../../workqueue/job_queue.ts";
import { type Child, type Outcome, startScript } from "../support/child.ts";

/** An empty queue of a shared backend, which is disposed of after its test. */
export interface Storage extends Partial<AsyncDisposable & Disposable> {
  /** The file of the function that makes the backend, such as `"workqueue/sqlite.ts"`. */
  file: string;
  /** That function's name. */
  factory: string;
  /** Its options, which JSON must carry. Some tests add a `stallTimeout`. */
  options: object;
}

/** A backend to test. */
export interface BackendDescription {
  /** Goes into each test's name, such as `"on Redis"`. */
  name: string;
  /** Called for each test. Left out for the memory backend, which no other queue can share. */
  setUp?: () => Storage | Promise<Storage>;
  /** Registers a test, in order to skip it, say. Default: `test`. */
  test?: (name: string, run: () => Promise<void>) => void;
}

/** More ways to reach the jobs of a test's queue. All that they open is closed after the test. */
export interface Site {
  /** Makes another queue, which in memory has jobs of its own. */
  create(options?: JobQueueOptions): JobQueue;
  /** Gives another queue with the same jobs, or in memory the test's own. */
  peer(): JobQueue;
  /** Starts a program that has `createQueue()`, whose backend also gets `options`. */
  start(body: string, options?: object): Child;
  /** Runs such a program to its end. */
  run(body: string): Promise<Outcome>;
}

/** Registers a test that gets an empty queue. */
export type Contract = (title: string, run: (queue: JobQueue, site: Site) => Promise<void>) => void;

export const DAYS_30: number = 30 * 86_400_000;

/** Gives the function that registers tests of one backend. */
export function contractOf({ name, setUp, test: register = test }: BackendDescription): Contract {
  return (title, run) =>
    register(`JobQueue ${name} ${title}`, async () => {
      const storage = await setUp?.();
      const queues: JobQueue[] = [];
      const children: Child[] = [];
      try {
        const backend: JobBackend | undefined = storage &&
          (await import(`../../${storage.file}`))[storage.factory](storage.options);
        const site: Site = {
          create: (options) => queues[queues.push(new JobQueue({ backend, ...options })) - 1]!,
          peer: () => backend ? site.create() : queues[0]!,
          start(body, options) {
            // A worker may have to last for a whole test, on a loaded machine.
            children.push(startScript(preamble(storage, options) + body, { timeout: 300_000 }));
            return children.at(-1)!;
          },
          run: (body) => site.start(body).done,
        };
        await run(site.create(), site);
      } finally {
        for (const child of children) await child[Symbol.asyncDispose]();
        // At once, since a test that has failed may have left a handler waiting.
        await Promise.allSettled(
          queues.map((queue) => queue.close({ signal: AbortSignal.abort() })),
        );
        await storage?.[Symbol.asyncDispose]?.();
        storage?.[Symbol.dispose]?.();
      }
    });
}

function preamble(storage: Storage | undefined, options: object | undefined): string {
  const backend = storage &&
    `${storage.factory}(${JSON.stringify({ ...storage.options, ...options })})`;
  return `
    import { JobQueue } from "@/workqueue/job_queue.ts";
    ${storage ? `import { ${storage.factory} } from "@/${storage.file}";` : ""}
    const createQueue = () => new JobQueue({ backend: ${backend} });
  `;
}

export function echo<T>(value: T): T {
  return value;
}

export function fail(): Promise<never> {
  return Promise.reject(new Error("no"));
}

export function ids(jobs: readonly { id: string }[]): string[] {
  return jobs.map((job) => job.id);
}

export async function resultOf(
  queue: JobQueue,
  name: string,
  payload?: unknown,
  options?: JobAddOptions,
): Promise<unknown> {
  return await (await queue.add(name, payload, options)).result();
}

/** A handler that tells when it has started, and returns when it is told to. */
export function gate(): {
  handler: (payload: unknown, context: JobRunContext) => Promise<unknown>;
  started: Promise<JobRunContext>;
  release: (result?: unknown) => void;
} {
  const started = defer<JobRunContext>();
  const released = defer<unknown>();
  return {
    handler: (_, context) => (started.resolve(context), released.promise),
    started: started.promise,
    release: released.resolve,
  };
}

/** Waits for a condition. The limit only turns a hang into a failure. */
export async function until(condition: () => unknown): Promise<void> {
  await waitUntil(condition, { interval: 5, timeout: 100_000 });
}

/** Waits for a job to be in `state`, and at `attempt` if that is given. */
export function reaches(job: JobHandle<unknown>, state: JobState, attempt?: number): Promise<void> {
  return until(async () => {
    const status = await job.status();
    return status.state === state && status.attempt === (attempt ?? status.attempt);
  });
}

/** Resolves with the reason once `signal` has aborted. */
export function aborted(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve(signal.reason);
    else signal.addEventListener("abort", () => resolve(signal.reason));
  });
}

/** What `counts()` gives, where the states that are left out have no job. */
export function counts(some: Partial<Record<JobState, number>> = {}): Record<JobState, number> {
  return { delayed: 0, waiting: 0, running: 0, done: 0, failed: 0, cancelled: 0, ...some };
}
