/**
 * Steps for a job's handler: work that is not repeated when the job runs again, sleeps that survive
 * a restart, and child jobs.
 *
 * @module
 */

import { checkFunction, checkObject, checkString } from "../internal/check.ts";
import { show } from "../internal/show.ts";
import { copyValue } from "./_jobs/outcome.ts";
import { RUN, type Run } from "./_jobs/run.ts";
import type { JobDefinition, JobsOf } from "./_jobs/types.ts";
import { claimName, Flow, stepKey } from "./_steps/flow.ts";
import type { StepContext, Steps } from "./_steps/types.ts";
import type { JobContext } from "./job_backend.ts";

export type { StepContext, Steps } from "./_steps/types.ts";

/**
 * Gives the steps of the job that a handler is running. When the job runs again, its handler starts
 * from the top, and each finished step gives its stored result.
 *
 * With a context that a test wrote by hand, `run` just calls its function, `sleep` resolves at
 * once, and `children` rejects, because it needs a queue.
 *
 * @example
 * ```ts
 * import { JobQueue, steps } from "@haversack/util/workqueue";
 * import assert from "node:assert/strict";
 *
 * interface Jobs {
 *   order: { payload: number[]; result: string };
 *   pack: { payload: number; result: string };
 * }
 *
 * let charges = 0;
 * await using queue = new JobQueue<Jobs>();
 * await queue.work({
 *   async order(items, context) {
 *     const flow = steps(context);
 *     const receipt = await flow.run("charge", () => `receipt ${++charges}`);
 *     await flow.sleep("cool off", 10);
 *     const boxes = await flow.children("pack", items.map((payload) => ({ name: "pack", payload })));
 *     return `${receipt}, ${boxes.length} boxes`;
 *   },
 *   pack: (item) => `box ${item}`,
 * });
 * assert.equal(await (await queue.add("order", [1, 2])).result(), "receipt 1, 2 boxes");
 * ```
 *
 * @typeParam Jobs The queue's job definitions. They are inferred in a handler that is written
 * inside the call of `work`.
 * @param context The handler's second argument.
 * @returns The same object for every call in one run.
 * @throws {TypeError} If `context` is not a job's context.
 * @throws {Error} If the queue's backend does not support steps.
 */
export function steps<
  Jobs extends Record<keyof Jobs, JobDefinition> = Record<string, JobDefinition>,
>(context: JobContext & JobsOf<Jobs>): Steps<Jobs> {
  checkObject("use steps", "context", context);
  const run = runOf(Object(context).progress) ?? runOf(context.signal);
  return (run ? run.flow ??= new Flow(run) : withoutQueue(context)) as Steps<Jobs>;
}

function runOf(part: unknown): Run | undefined {
  return Object(part)[Symbol.for(RUN)];
}

function withoutQueue({ id, signal }: JobContext): Steps {
  checkString("use steps", "context.id", id);
  const used = new Set<string>();
  return {
    async run<Result>(name: string, fn: (step: StepContext) => Result): Promise<Awaited<Result>> {
      claimName("run a step", name, used);
      checkFunction("run a step", "fn", fn);
      const result = await fn({ key: stepKey(id, undefined, name), signal });
      return copyValue(`store step ${show(name)}`, "result", result) as Awaited<Result>;
    },
    sleep: (name) => new Promise((resolve) => resolve(claimName("sleep in a job", name, used))),
    children: () =>
      Promise.reject(
        new Error("Cannot add children: this context has no queue; run the handler in a JobQueue"),
      ),
  };
}
