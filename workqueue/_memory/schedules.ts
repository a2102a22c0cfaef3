import { tickAfter } from "../_jobs/next_run.ts";
import { cancelled } from "../_jobs/outcome.ts";
import { isSameTiming, type NextTick } from "../_jobs/ticks.ts";
import type { JobRequest, JobSchedule, JobTiming } from "../job_backend.ts";
import type { Entry, JobTable } from "./job_table.ts";

interface Schedule {
  timing: JobTiming;
  nextTick: NextTick;
  next: number;
  /** Its job that has not started. */
  entry: Entry;
}

/** The recurring jobs of a queue in memory. */
export class Schedules {
  readonly #jobs: JobTable;
  readonly #byKey = new Map<string, Schedule>();

  constructor(jobs: JobTable) {
    this.#jobs = jobs;
  }

  set(key: string, timing: JobTiming, job: JobRequest, nextTick: NextTick): void {
    const old = this.#byKey.get(key);
    if (old && isSameTiming(old.timing, timing)) return this.#jobs.amend(old.entry, job);
    const next = nextTick(timing, Date.now());
    this.delete(key);
    this.#byKey.set(key, { timing, nextTick, next, entry: this.#addTick(key, job, next) });
  }

  delete(key: string): boolean {
    const entry = this.#byKey.get(key)?.entry;
    if (!entry) return false;
    this.#jobs.delete(entry);
    entry.outcome = cancelled();
    entry.awaited?.resolve(entry.outcome);
    return this.#byKey.delete(key);
  }

  list(): JobSchedule[] {
    return Array.from(
      this.#byKey,
      ([key, { timing, entry, next }]) => ({ key, name: entry.job.name, ...timing, next }),
    );
  }

  /** If `entry`, which starts or is cancelled, is a schedule's next job, adds the one after it. */
  planAfter(entry: Entry): void {
    const key = entry.schedule;
    if (key === undefined) return;
    entry.schedule = undefined;
    const schedule = this.#byKey.get(key)!;
    const tick = { ...schedule, plannedAt: entry.addedAt };
    schedule.next = tickAfter(schedule.nextTick, tick, Date.now());
    schedule.entry = this.#addTick(key, entry.job, schedule.next);
  }

  clear(): void {
    this.#byKey.clear();
  }

  #addTick(key: string, job: JobRequest, time: number): Entry {
    const entry = this.#jobs.add(job, time);
    entry.schedule = key;
    return entry;
  }
}
