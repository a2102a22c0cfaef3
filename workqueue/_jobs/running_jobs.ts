import { defer, type Deferred } from "../../async/defer.ts";
import { LinkedList } from "../../internal/linked_list.ts";
import type { JobConnection, JobContext, JobOutcome } from "../job_backend.ts";

/** Runs one attempt at a job. */
export type RunJob = Parameters<JobConnection["work"]>[0];

interface Run {
  id: string;
  controller: AbortController;
  abandon: (reason: unknown) => void;
  ended: Promise<JobOutcome>;
}

/** Node builds a signal, which is slow, only when it is first read. */
class Context implements JobContext {
  // An own property survives `{ ...context }`, and one shared getter is cheaper than one per job.
  static readonly #signal: PropertyDescriptor = {
    enumerable: true,
    get(this: Context): AbortSignal {
      return this.#controller.signal;
    },
  };

  readonly id: string;
  readonly attempt: number;
  declare readonly signal: AbortSignal;
  readonly #controller: AbortController;

  constructor(id: string, attempt: number, controller: AbortController) {
    this.id = id;
    this.attempt = attempt;
    this.#controller = controller;
    Object.defineProperty(this, "signal", Context.#signal);
  }
}

/** The attempts that a backend has in progress, each with its own signal. */
export class RunningJobs {
  #runs = new LinkedList<Run>();
  #nextStart: Deferred<void> | undefined;

  /** Makes an attempt. It rejects only when abandoned. */
  async run(
    runJob: RunJob,
    job: { id: string; name: string; payload: unknown; attempt: number },
  ): Promise<JobOutcome> {
    const { id, name, payload, attempt } = job;
    const controller = new AbortController();
    const { promise: ended, resolve, reject: abandon } = defer<JobOutcome>();
    const place = this.#runs.add({ id, controller, abandon, ended });
    this.#nextStart?.resolve();
    this.#nextStart = undefined;
    runJob(name, payload, new Context(id, attempt, controller)).then(resolve);
    try {
      return await ended;
    } finally {
      this.#runs.delete(place);
    }
  }

  /** Resolves once the attempts that are in progress now have ended. */
  async ended(): Promise<void> {
    await Promise.allSettled(this.#runs.toArray().map((run) => run.ended));
  }

  /** Resolves when another attempt starts. */
  nextStart(): Promise<void> {
    return (this.#nextStart ??= defer()).promise;
  }

  /** Asks the handler of one job to stop. */
  abort(id: string, reason: unknown): void {
    for (const run of this.#runs.toArray()) if (run.id === id) run.controller.abort(reason);
  }

  /** Asks every handler to stop, and waits for none of them. */
  abandon(reason: unknown): void {
    for (const run of this.#runs.toArray()) {
      run.abandon(reason);
      run.controller.abort(reason);
    }
  }
}
