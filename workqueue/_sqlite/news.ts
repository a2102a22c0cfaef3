import { defer, type Deferred } from "../../async/defer.ts";
import { lostJobError, type RunEnd } from "../_jobs/running_jobs.ts";
import { claimForStep, type Lease, storeEnd, storeProgress } from "./leases.ts";
import type { Scope } from "./schema.ts";

interface StepWrite extends Deferred<unknown> {
  job: Lease;
  task: (scope: Scope) => unknown;
}

/** What one transaction has stored. */
export interface StoredNews {
  /** The jobs that it finished. */
  finished: { job: Lease; end: RunEnd }[];
  /** To be called once it has been committed. */
  commit(): void;
}

/** What a worker's runs have reported, and is not yet stored: progress, steps, and how they ended. */
export class News {
  /** The latest of each job, as JSON. */
  readonly #progress = new Map<Lease, string>();
  readonly #steps: StepWrite[] = [];
  readonly #ends: StoredNews["finished"] = [];

  get isEmpty(): boolean {
    return this.#ends.length + this.#steps.length + this.#progress.size === 0;
  }

  addProgress(job: Lease, progress: string): void {
    this.#progress.set(job, progress);
  }

  /** Gives what `task` returns, once that is committed. It rejects if the job is no longer held. */
  addStep<T>(job: Lease, task: (scope: Scope) => T): Promise<T> {
    const { promise, resolve, reject } = defer<unknown>();
    this.#steps.push({ promise, resolve, reject, job, task });
    return promise as Promise<T>;
  }

  addEnd(job: Lease, end: RunEnd): void {
    this.#ends.push({ job, end });
  }

  /** Writes all of it. It stays here until `commit`, since the transaction may fail. */
  store(scope: Scope): StoredNews {
    const progress = [...this.#progress];
    for (const [job, text] of progress) storeProgress(scope, job, text);
    const results = this.#steps.map(({ job, task }) =>
      claimForStep(scope, job) && { value: task(scope) }
    );
    const ends = this.#ends.length;
    const finished = this.#ends.filter(({ job, end }) => storeEnd(scope, job, end));
    const commit = (): void => {
      this.#ends.splice(0, ends);
      for (const [job, text] of progress) {
        if (this.#progress.get(job) === text) this.#progress.delete(job);
      }
      for (const [index, step] of this.#steps.splice(0, results.length).entries()) {
        const result = results[index];
        if (result) step.resolve(result.value);
        else step.reject(lostJobError());
      }
    };
    return { finished, commit };
  }

  /** Rejects the steps that will never be stored. */
  dropSteps(): void {
    for (const step of this.#steps.splice(0)) step.reject(lostJobError());
  }
}
