import { sleep } from "../../async/sleep.ts";
import type { Bullmq, Job, WorkerClass } from "./bullmq_types.ts";

/** The pause after the server has refused to hand out a job. */
const REFUSAL_DELAY = 500;

/** BullMQ's worker, which also copes with a refusal, and with two runs under one id. */
export function workerClass({ Worker }: Bullmq): WorkerClass {
  return class extends Worker {
    /** BullMQ knows a lock by its job's id alone, yet a run that has lost its job may still go on. */
    #latestRuns = new Map<string, Job>();

    // BullMQ asks again at once when a fetch is refused, as by a server that is out of memory.
    override moveToActive(token: string, name?: string): Promise<Job | undefined> {
      return super.moveToActive(token, name).catch(async (error) => {
        if (!this.closing) await sleep(REFUSAL_DELAY);
        throw error;
      });
    }

    // As the earlier run ends, BullMQ stops renewing the lock of the later one.
    override async processJob(job: Job, token: string, next?: () => boolean): Promise<void | Job> {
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
