// Never run: the type check of this file is the test.

import {
  type Job,
  type JobBackend,
  type JobContext,
  type JobHandle,
  type JobHandlers,
  JobQueue,
  type JobRunHandlers,
  steps,
} from "../../workqueue/mod.ts";

interface Jobs {
  spell: { payload: number; result: string };
  ping: { payload: void; result: boolean };
}

/** Payloads and results follow each job's name. */
export async function infers(queue: JobQueue<Jobs>): Promise<unknown> {
  await queue.work({ spell: (n, { progress }) => (progress(n), n.toFixed()), ping: () => true });
  const pair: [JobHandle<string>, JobHandle<boolean>] = await queue.addMany([
    { name: "spell", payload: 1, id: "one" },
    { name: "ping" },
  ]);
  const many: JobHandle<string>[] = await queue.addMany(
    [1, 2].map((payload) => ({ name: "spell", payload })),
  );
  const found: string | undefined = await (await queue.get<"spell">("one"))?.result();
  // @ts-expect-error It may be any of the jobs.
  const unsure: string | undefined = await (await queue.get("one"))?.result();
  // @ts-expect-error This job needs a payload.
  await queue.addMany([{ name: "spell" }]);
  // @ts-expect-error This job needs a payload.
  await queue.schedule("key", { every: 1 }, "spell");
  // @ts-expect-error A timing has one or the other.
  await queue.schedule("key", { every: 1, cron: "@daily" }, "ping");
  return [pair, many, found, unsure];
}

/** Details narrow by name, and steps know the queue's jobs. */
export async function infersDetailsAndSteps(queue: JobQueue<Jobs>): Promise<unknown> {
  const job = await queue.inspect("one");
  const narrowed: [number, string | undefined] | false = job?.name === "spell" &&
    [job.payload, job.result];
  // @ts-expect-error It may be any of the jobs.
  const unsure: number | undefined = job?.payload;
  const payloads: number[] = (await queue.search({ name: "spell" })).map((job) => job.payload);
  // @ts-expect-error There is no such job.
  await queue.retryAll({ name: "spel" });
  await queue.work({
    async spell(_, context) {
      const flow = steps(context);
      const count: number = await flow.run("count", () => Promise.resolve(1));
      const pair: [PromiseSettledResult<string>, PromiseSettledResult<boolean>] = await flow
        .children("pair", [{ name: "spell", payload: count }, { name: "ping" }]);
      // @ts-expect-error The payload is a number.
      await flow.children("wrong", [{ name: "spell", payload: "1" }]);
      return pair[0].status;
    },
    ping: () => true,
  });
  const apart: JobRunHandlers<Jobs> = {
    async spell(_, context) {
      const [child] = await steps<Jobs>(context).children("one", [{ name: "spell", payload: 1 }]);
      return child.status === "fulfilled" ? child.value : "";
    },
    ping: (_, context) => steps(context).run("ping", () => true),
  };
  await queue.work(apart);
  return [narrowed, unsure, payloads];
}

/** What compiles against 1.0. */
export async function keepsCompiling(queue: JobQueue<Jobs>): Promise<unknown> {
  const context: JobContext = { id: "1", attempt: 1, signal: AbortSignal.abort() };
  const handlers: JobHandlers<Jobs> = { spell: (n) => n.toFixed(), ping: () => true };
  handlers.spell(1, context);
  await queue.work(handlers);
  const fake: Job<string> = { id: "1", result: () => Promise.resolve("") };
  const narrowed: JobQueue<Pick<Jobs, "spell">> = queue;
  const backend: JobBackend = {
    connect: () => ({
      add: () => Promise.resolve({ id: "1", outcome: () => Promise.resolve({ ok: true }) }),
      work: async (run) => void await run("ping", undefined, context),
      drain: () => Promise.resolve(),
      close() {},
    }),
  };
  return [fake, narrowed, new JobQueue({ backend })];
}
