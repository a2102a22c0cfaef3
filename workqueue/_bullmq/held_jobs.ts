import { startTimer } from "../../internal/timer.ts";
import type { RunningJobs } from "../_jobs/running_jobs.ts";
import type { Link } from "./link.ts";

/** How often the jobs that have run for this long are looked up, to see if they were cancelled. */
const CANCEL_INTERVAL = 100;

/** A run whose end has not been stored yet. */
export interface Held {
  /** The id that the handler knows. */
  id: string;
  /** When the job was added, which tells it from a later one that has its id. */
  addedAt: number;
  /** Whether it was there at the last check for cancelled jobs. */
  isOld: boolean;
  isCancelled: boolean;
}

/** The jobs that a worker holds. Tells a handler when its job is cancelled or has stalled. */
export class HeldJobs {
  #link: Link;
  #running: RunningJobs;
  #held = new Map<string, Held>();
  #cancelCheck: (() => void) | undefined;

  constructor(link: Link, running: RunningJobs) {
    this.#link = link;
    this.#running = running;
  }

  add(jobId: string, id: string, addedAt: number): Held {
    // No check may yet have seen that an earlier run under this id has lost its job.
    if (this.#held.get(jobId)?.addedAt === addedAt) this.#running.stall(id);
    else this.cancel(jobId);
    const held = { id, addedAt, isOld: false, isCancelled: false };
    this.#held.set(jobId, held);
    this.#planCheck();
    return held;
  }

  delete(jobId: string, held: Held): void {
    if (this.#held.get(jobId) === held) this.#held.delete(jobId);
  }

  clear(): void {
    this.#cancelCheck?.();
    this.#held.clear();
  }

  /** Tells the handler of a job that has been cancelled, if it runs here. */
  cancel(jobId: string): void {
    const held = this.#held.get(jobId);
    if (!held) return;
    held.isCancelled = true;
    this.#running.cancel(held.id);
  }

  /** Tells the handlers of jobs whose locks could not be renewed. */
  async lose(jobIds: string[]): Promise<void> {
    const lost = new Map(jobIds.map((jobId) => [jobId, this.#held.get(jobId)]));
    for (const jobId of await this.findCancelled(jobIds)) {
      const held = lost.get(jobId);
      if (held && held === this.#held.get(jobId)) this.#running.stall(held.id);
    }
  }

  /** Tells the handlers of those jobs that were cancelled, and gives the ids of the others. */
  async findCancelled(jobIds: string[]): Promise<string[]> {
    if (jobIds.length === 0) return jobIds;
    const before = jobIds.map((jobId) => this.#held.get(jobId));
    const rows = await this.#link.attempt("look for cancelled jobs", (store) => store.read(jobIds));
    return jobIds.filter((jobId, index) => {
      const [row, held] = [rows?.[index], before[index]];
      // Where no finished job is kept, a cancelled one is gone at once, and its id is free again.
      const isSame = row && (!held || row.addedAt === held.addedAt);
      if (!rows || (isSame && row.state !== "cancelled")) return true;
      if (this.#held.get(jobId) === held) this.cancel(jobId);
      return false;
    });
  }

  // Polling needs no connection of its own, and costs nothing for jobs that end quickly.
  #planCheck(): void {
    if (this.#held.size === 0) return;
    this.#cancelCheck ??= startTimer(
      async () => {
        const jobIds: string[] = [];
        for (const [jobId, held] of this.#held) {
          if (held.isOld && !held.isCancelled) jobIds.push(jobId);
          held.isOld = true;
        }
        await this.findCancelled(jobIds);
        this.#cancelCheck = undefined;
        this.#planCheck();
      },
      CANCEL_INTERVAL,
      true,
    );
  }
}
