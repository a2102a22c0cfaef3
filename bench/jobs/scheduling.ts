import { Mutex as PeerMutex, Semaphore as PeerSemaphore } from "async-mutex";
import * as toolkit from "es-toolkit";
import { pipe as toolkitPipe } from "es-toolkit/fp";
import fastq from "fastq";
import pMap from "p-map";
import PQueue from "p-queue";
import { ours } from "../built.ts";
import { below, times } from "../data.ts";
import { forEachShape, type Job } from "../job.ts";

const WorkQueue: Job = {
  floor: 3,
  goal: 6,
  reference: "fastq, which has no priorities",
  shapes: forEachShape({
    "50,000 tasks, 10 priorities": () => times(50_000, () => below(10)),
    "50,000 tasks, 1,000 priorities": () => times(50_000, () => below(1000)),
  }, (priorities) => {
    const concurrency = 8;
    const tasks = priorities.map((priority, n) => ({
      priority,
      run: () => Promise.resolve(n),
    }));
    return {
      contenders: {
        "ours": () => {
          const queue = new ours.WorkQueue({ concurrency });
          return Promise.all(
            tasks.map(({ run, priority }) => queue.add(run, { priority })),
          );
        },
        "p-queue": () => {
          const queue = new PQueue({ concurrency });
          return Promise.all(
            tasks.map(({ run, priority }) => queue.add(run, { priority })),
          );
        },
        "fastq, which has no priorities": () => {
          const queue = fastq.promise(
            (run: () => Promise<number>) => run(),
            concurrency,
          );
          return Promise.all(tasks.map(({ run }) => queue.push(run)));
        },
      },
    };
  }),
};

const mapConcurrent: Job = {
  floor: 2,
  goal: 3.5,
  shapes: forEachShape({
    "300,000 items, 8 at a time": () => 8,
    "300,000 items, 500 at a time": () => 500,
  }, (concurrency) => {
    const items = times(300_000, (n) => n);
    const double = (n: number): Promise<number> => Promise.resolve(n * 2);
    return {
      contenders: {
        "ours": () => ours.mapConcurrent(items, double, { concurrency }),
        "p-map": () => pMap(items, double, { concurrency }),
      },
    };
  }),
};

type Task = () => Promise<number>;
type Run = (task: Task) => Promise<number>;

/** Ways to put tasks through a lock: all at once, so that they wait, or each after the last. */
const LOCK_SHAPES: Record<string, () => (run: Run) => Promise<unknown>> = {
  "10,000 callers at once": () => {
    const tasks = times(10_000, (n) => () => Promise.resolve(n));
    return (run) => Promise.all(tasks.map((task) => run(task)));
  },
  "50,000 calls in turn": () => {
    const tasks = times(50_000, (n) => () => Promise.resolve(n));
    return async (run) => {
      let sum = 0;
      for (const task of tasks) sum += await run(task);
      return sum;
    };
  },
};

/** A job that sets our lock beside a peer's. Each run makes a new one. */
function lockJob(
  floor: number,
  goal: number,
  locks: Record<string, () => Run>,
): Job {
  const shapes = forEachShape(LOCK_SHAPES, (drive) => ({
    contenders: Object.fromEntries(
      Object.entries(locks).map((
        [name, create],
      ) => [name, () => drive(create())]),
    ),
  }));
  return { floor, goal, shapes };
}

function ourRun(lock: { run: Run }): Run {
  return (task) => lock.run(task);
}

function peerRun(lock: { runExclusive(task: Task): Promise<number> }): Run {
  return (task) => lock.runExclusive(task);
}

/** es-toolkit's locks have no `run`, so this is what its users write. */
function toolkitRun(lock: toolkit.Mutex | toolkit.Semaphore): Run {
  return async (task) => {
    await lock.acquire();
    try {
      return await task();
    } finally {
      lock.release();
    }
  };
}

/** A job that makes one small call for each of many numbers, and adds up the results. */
function callJob(
  shape: string,
  calls: Record<string, (n: number) => number>,
): Job {
  const shapes = forEachShape({
    [shape]: () => times(200_000, () => below(1000)),
  }, (numbers) => ({
    contenders: Object.fromEntries(
      Object.entries(calls).map((
        [name, call],
      ) => [name, () => numbers.reduce((sum, n) => sum + call(n), 0)]),
    ),
  }));
  return { floor: 0.9, goal: 1, shapes };
}

const twice = (n: number): number => n * 2;
const next = (n: number): number => n + 1;

export const jobs: Record<string, Job> = {
  WorkQueue,
  mapConcurrent,
  "Semaphore": lockJob(2, 3, {
    "ours": () => ourRun(new ours.Semaphore(8)),
    "async-mutex": () => peerRun(new PeerSemaphore(8)),
  }),
  "Semaphore, beside es-toolkit": lockJob(0.9, 1, {
    "ours": () => ourRun(new ours.Semaphore(8)),
    "es-toolkit": () => toolkitRun(new toolkit.Semaphore(8)),
  }),
  "Mutex": lockJob(0.9, 1, {
    "ours": () => ourRun(new ours.Mutex()),
    "es-toolkit": () => toolkitRun(new toolkit.Mutex()),
    "async-mutex": () => peerRun(new PeerMutex()),
  }),
  "pipe": callJob("200,000 values, 3 steps", {
    "ours": (n) => ours.pipe(n, twice, next, twice),
    "es-toolkit": (n) => toolkitPipe(n, twice, next, twice),
  }),
  "attempt": callJob("200,000 calls that succeed", {
    "ours": (n) => {
      const result = ours.attempt(() => twice(n));
      return result.ok ? result.value : 0;
    },
    "es-toolkit": (n) => toolkit.attempt(() => twice(n))[1] ?? 0,
  }),
  "invariant": callJob("200,000 conditions that hold", {
    "ours": (n) => (ours.invariant(n >= 0, "Negative"), n),
    "es-toolkit": (n) => (toolkit.invariant(n >= 0, "Negative"), n),
  }),
};
