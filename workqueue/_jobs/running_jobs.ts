import { defer, type Deferred } from "../../async/defer.ts";
import { LinkedList } from "../../internal/linked_list.ts";
import type { JobAttempt, JobConnection, JobOutcome, JobStepStore } from "../job_backend.ts";
import { Cancellation } from "./outcome.ts";

/** Runs one attempt at a job. */
export type RunJob = Parameters<JobConnection["work"]>[0];

/** How a run ended. If `postponed` is set, the rest is to be ignored: see `JobAttempt.postpone`. */
export type RunEnd = JobOutcome & { postponed?: number | "children" };

interface Run {
  id: string;
  controller: AbortController;
  abandon: (reason: unknown) => void;
  ended: Promise<JobOutcome>;
}

/** What a backend knows of an attempt that it starts. */
export interface AttemptRequest {
  id: string;
  name: string;
  payload: unknown;
  attempt: number;
  timeout?: number | undefined;
  /** Stores the job's progress, and never rejects. The queue makes no call after the attempt. */
  progress?: ((value: unknown) => Promise<void>) | undefined;
  attempts?: number | undefined;
  meta?: unknown;
  instance?: string | undefined;
  steps?: (() => JobStepStore) | undefined;
}

/** The error for a write by a run that was cancelled, or whose worker was taken for dead. */
export function lostJobError(): Error {
  return new Error("Cannot store a step: this run no longer holds its job");
}

class Attempt implements JobAttempt {
  readonly id: string;
  readonly attempt: number;
  readonly timeout: number | undefined;
  readonly progress: AttemptRequest["progress"];
  readonly attempts: number | undefined;
  readonly meta: unknown;
  readonly instance: string | undefined;
  readonly steps: AttemptRequest["steps"];
  postponed: RunEnd["postponed"];
  readonly #controller: AbortController;

  constructor(job: AttemptRequest, controller: AbortController) {
    this.id = job.id;
    this.attempt = job.attempt;
    this.timeout = job.timeout;
    this.progress = job.progress;
    this.attempts = job.attempts;
    this.meta = job.meta;
    this.instance = job.instance;
    this.steps = job.steps;
    this.#controller = controller;
  }

  // Not a method, so that it survives a backend that wraps this one and copies the context.
  readonly postpone = (wait: number | "children"): void => {
    this.postponed = wait;
  };

  /** Node builds a signal, which is slow, only when it is first read. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }
}

/** The attempts that a backend has in progress, each with its own signal. */
export class RunningJobs {
  #runs = new LinkedList<Run>();
  #nextStart: Deferred<void> | undefined;

  /** Makes an attempt. It rejects only when abandoned. */
  async run(runJob: RunJob, job: AttemptRequest): Promise<RunEnd> {
    const { id, name, payload } = job;
    const controller = new AbortController();
    const { promise: ended, resolve, reject: abandon } = defer<JobOutcome>();
    const place = this.#runs.add({ id, controller, abandon, ended });
    this.#nextStart?.resolve();
    this.#nextStart = undefined;
    const attempt = new Attempt(job, controller);
    runJob(name, payload, attempt).then(resolve);
    try {
      const outcome = await ended;
      const { postponed } = attempt;
      return postponed === undefined ? outcome : { ...outcome, postponed };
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

  /** The ids of the jobs that are running here. */
  ids(): string[] {
    return this.#runs.toArray().map((run) => run.id);
  }

  /** Tells a job's handler that the job was cancelled. It keeps its place until it returns. */
  cancel(id: string): void {
    this.#abort(id, new Cancellation());
  }

  /** Tells a job's handler that its worker was taken for dead. */
  stall(id: string): void {
    this.#abort(id, new Error("Cannot finish a job: its worker stalled, so it will run again"));
  }

  /** Asks every handler to stop, and waits for none of them. */
  abandon(reason: unknown): void {
    for (const run of this.#runs.toArray()) {
      run.abandon(reason);
      run.controller.abort(reason);
    }
  }

  #abort(id: string, reason: unknown): void {
    for (const run of this.#runs.toArray()) if (run.id === id) run.controller.abort(reason);
  }
}
