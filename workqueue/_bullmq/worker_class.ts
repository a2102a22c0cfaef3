import { defer, type Deferred } from "../../async/defer.ts";
import { sleep } from "../../async/sleep.ts";
import { toError } from "../../errors/to_error.ts";
import { STALLS_TO_RUN_ALONE } from "../_jobs/stalls.ts";
import type { Bullmq, Job, Worker, WorkerClass } from "./bullmq_types.ts";
import { detachChildren } from "./children.ts";
import { stallsOf } from "./lease.ts";

/** The pause after the server has refused a command. */
const REFUSAL_DELAY = 500;

/** BullMQ's worker, with what this backend adds to it. */
export interface QueueWorker extends Worker {
  /** Resolves once the worker holds no other job. Gives false if another job is to run alone. */
  makeRoomFor(job: Job): Promise<boolean>;
  /** Makes BullMQ renew the locks on time, after the clock has been put back. */
  resetLockTimes(): void;
  /** Stops at once, even if a `close` still waits for a command that will never be answered. */
  abandon(): void;
}

type Arguments = ConstructorParameters<WorkerClass>;

/** Subclasses the worker of the BullMQ that was loaded. */
export function workerClass(bullmq: Bullmq): new (...args: Arguments) => QueueWorker {
  return runningAlone(sturdyWorker(bullmq));
}

type SturdyClass = new (
  ...args: Arguments
) => Worker & Pick<QueueWorker, "resetLockTimes" | "abandon">;

/** A worker that copes with a server's refusals, and with two runs under one id. */
function sturdyWorker({ Worker, ErrorCode }: Bullmq): SturdyClass {
  return class extends Worker {
    /** BullMQ knows a lock by its job's id alone, yet a run that has lost its job may still go on. */
    #latestRuns = new Map<string, Job>();
    #isAbandoned = false;

    abandon(): void {
      this.#isAbandoned = true;
      this.close(true).catch(() => {});
      this.lockManager.close();
    }

    // To close, BullMQ cuts its blocking read and waits for the connection's end. On a Cluster, it
    // can take the cut for an outage and connect again, and then that end never comes.
    override close(force?: boolean): Promise<void> {
      // BullMQ's types make this method private.
      Object(this.getBackend().blockingConnection).disableBlockingClusterReconnect?.();
      return super.close(force);
    }

    resetLockTimes(): void {
      for (const [id, job] of this.#latestRuns) this.lockManager.trackJob(id, job.token!, 0);
    }

    // BullMQ asks again at once when a fetch is refused, as by a server that is out of memory.
    override moveToActive(token: string, name?: string): Promise<Job | undefined> {
      return super.moveToActive(token, name).catch(async (error) => {
        if (!this.closing) await sleep(REFUSAL_DELAY);
        throw error;
      });
    }

    // If a result cannot be stored, BullMQ stores the job as failed.
    override async handleCompleted(
      ...args: Parameters<Worker["handleCompleted"]>
    ): Promise<Job | undefined> {
      for (;;) {
        try {
          return await super.handleCompleted(...args);
        } catch (thrown) {
          const error: Error & { code?: unknown } = toError(thrown);
          if (error.code === ErrorCode.JobPendingChildren) {
            if (await detachChildren(this.getBackend(), args[1].id!)) continue;
          }
          // BullMQ's own errors have a number for a code, and no later try would end otherwise.
          if (typeof error.code === "number" || this.#isAbandoned) throw error;
          this.emit("error", error);
          await sleep(REFUSAL_DELAY);
        }
      }
    }

    // As the earlier run ends, BullMQ stops renewing the lock of the later one.
    override async processJob(job: Job, token: string, next: () => boolean): Promise<void | Job> {
      const id = job.id!;
      this.#latestRuns.set(id, job);
      try {
        return await super.processJob(job, token, next);
      } finally {
        const latest = this.#latestRuns.get(id);
        if (latest === job) this.#latestRuns.delete(id);
        else if (latest) this.lockManager.trackJob(id, latest.token!, latest.processedOn!);
      }
    }

    // A lock that the earlier run has lost says nothing of a later one, which began meanwhile.
    override async extendJobLocks(ids: string[], tokens: string[], ms: number): Promise<string[]> {
      const lost = await super.extendJobLocks(ids, tokens, ms);
      return lost.filter((id) => this.#latestRuns.get(id)?.token === tokens[ids.indexOf(id)]);
    }
  };
}

/**
 * A worker that fetches nothing while it holds a job that has stalled repeatedly. Every job that
 * it held at a crash would count as stalled, even one that had not started.
 */
function runningAlone(Base: SturdyClass): new (...args: Arguments) => QueueWorker {
  return class extends Base {
    /** The jobs that this worker holds, plus the fetches that are under way. */
    #busy = 0;
    #alone: { job: Job; concurrency: number; room: Deferred<void> } | undefined;

    constructor(...args: Arguments) {
      super(...args);
      this.on("active", (job) => {
        this.#busy++;
        if (this.#alone || stallsOf(job) < STALLS_TO_RUN_ALONE) return;
        this.#alone = { job, concurrency: this.concurrency, room: defer() };
        this.concurrency = 1;
      });
    }

    async makeRoomFor(job: Job): Promise<boolean> {
      if (this.#alone?.job !== job) return false;
      if (this.#busy > 1) await this.#alone.room.promise;
      return true;
    }

    override async moveToActive(token: string, name?: string): Promise<Job | undefined> {
      if (this.#alone) return undefined;
      this.#busy++;
      try {
        return await super.moveToActive(token, name);
      } finally {
        this.#release();
      }
    }

    override async processJob(job: Job, token: string, next: () => boolean): Promise<void | Job> {
      try {
        // BullMQ asks this when the handler has ended, to fetch a job along with storing the outcome.
        return await super.processJob(job, token, () => this.#mayFetchAfter(job) && next());
      } finally {
        this.#mayFetchAfter(job);
        this.#release();
      }
    }

    #mayFetchAfter(ended: Job): boolean {
      if (this.#alone?.job === ended) {
        this.concurrency = this.#alone.concurrency;
        this.#alone = undefined;
      }
      return !this.#alone;
    }

    #release(): void {
      if (--this.#busy === 1) this.#alone?.room.resolve();
    }
  };
}
