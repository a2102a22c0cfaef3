import { defer } from "../../async/defer.ts";
import { sleep } from "../../async/sleep.ts";
import { startTimer } from "../../internal/timer.ts";
import { abortable } from "../../internal/abortable.ts";
import { type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import type { JobConnection, JobOutcome, JobRequest } from "../job_backend.ts";
import { WorkQueue } from "../work_queue.ts";

interface Entry {
  id: string;
  job: JobRequest;
  attempt: number;
  resolve: (outcome: JobOutcome) => void;
  reject: (reason: unknown) => void;
  cancelDelay?: () => void;
}

function ignore(): void {}

/** The default backend. Only the caller's handle refers to a finished job, so none piles up. */
export class MemoryConnection implements JobConnection {
  #queue = new WorkQueue({ paused: true });
  #running = new RunningJobs();
  #unfinished = new Set<Entry>();
  #lastId = 0;
  #runJob: RunJob | undefined;

  add(job: JobRequest): ReturnType<JobConnection["add"]> {
    const { promise, resolve, reject } = defer<JobOutcome>();
    // Nobody has to ask for the outcome.
    promise.catch(ignore);
    const entry = { id: String(++this.#lastId), job, attempt: 0, resolve, reject };
    this.#unfinished.add(entry);
    this.#schedule(entry, job.delay);
    return Promise.resolve({ id: entry.id, outcome: (signal) => abortable(promise, signal) });
  }

  work(runJob: RunJob, concurrency: number): Promise<void> {
    this.#runJob = runJob;
    this.#queue.concurrency = concurrency;
    this.#queue.resume();
    return Promise.resolve();
  }

  async drain(): Promise<void> {
    this.#queue.pause();
    await this.#running.ended();
    // The outcomes are still on their way to the jobs' owners.
    await sleep(0);
  }

  close(reason: unknown): void {
    this.#queue.clear();
    this.#running.abandon(reason);
    for (const entry of this.#unfinished) {
      entry.cancelDelay?.();
      entry.reject(reason);
    }
    this.#unfinished.clear();
  }

  #schedule(entry: Entry, delay: number): void {
    if (delay > 0) {
      entry.cancelDelay = startTimer(() => this.#schedule(entry, 0), delay);
    } else {
      // Only `close` makes this reject, and it tells the job's owner itself.
      this.#queue.add(() => this.#attempt(entry), { priority: entry.job.priority }).catch(ignore);
    }
  }

  async #attempt(entry: Entry): Promise<void> {
    const { id, job } = entry;
    const attempt = ++entry.attempt;
    const isLast = attempt >= job.attempts;
    // A later attempt must not see what the handler does to the payload.
    const payload = isLast ? job.payload : structuredClone(job.payload);
    const outcome = await this.#running.run(this.#runJob!, {
      id,
      name: job.name,
      payload,
      attempt,
    });
    if (outcome.ok || outcome.final || isLast) {
      this.#unfinished.delete(entry);
      entry.resolve(outcome);
      return;
    }
    // A handler that fails at once, again and again, would otherwise starve the event loop.
    await sleep(0);
    if (this.#unfinished.has(entry)) this.#schedule(entry, job.retryDelay);
  }
}
