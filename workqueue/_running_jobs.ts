import { defer, type Deferred } from "../async/defer.ts";
import type { JobConnection, JobOutcome } from "./job_backend.ts";

/** Runs one attempt at a job. */
export type RunJob = Parameters<JobConnection["work"]>[0];

interface Run {
  id: string;
  controller: AbortController;
  abandon: (reason: unknown) => void;
  ended: Promise<JobOutcome>;
}

/** The attempts that a backend has in progress, each with its own signal. */
export class RunningJobs {
  #runs = new Set<Run>();
  #nextStart: Deferred<void> | undefined;

  /** Makes an attempt. It rejects only when abandoned. */
  async run(
    runJob: RunJob,
    job: { id: string; name: string; payload: unknown; attempt: number },
  ): Promise<JobOutcome> {
    const { id, name, payload, attempt } = job;
    const controller = new AbortController();
    const { promise: ended, resolve, reject: abandon } = defer<JobOutcome>();
    const run = { id, controller, abandon, ended };
    this.#runs.add(run);
    this.#nextStart?.resolve();
    this.#nextStart = undefined;
    runJob(name, payload, {
      id,
      attempt,
      // Node builds a signal, which is slow, only when it is first read.
      get signal() {
        return controller.signal;
      },
    }).then(resolve);
    try {
      return await ended;
    } finally {
      this.#runs.delete(run);
    }
  }

  /** Resolves once the attempts that are in progress now have ended. */
  async ended(): Promise<void> {
    await Promise.allSettled(Array.from(this.#runs, (run) => run.ended));
  }

  /** Resolves when another attempt starts. */
  nextStart(): Promise<void> {
    return (this.#nextStart ??= defer()).promise;
  }

  /** Asks the handler of one job to stop. */
  abort(id: string, reason: unknown): void {
    for (const run of this.#runs) if (run.id === id) run.controller.abort(reason);
  }

  /** Asks every handler to stop, and waits for none of them. */
  abandon(reason: unknown): void {
    for (const run of this.#runs) {
      run.abandon(reason);
      run.controller.abort(reason);
    }
  }
}
