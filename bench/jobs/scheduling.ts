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

export const jobs: Record<string, Job> = {
  WorkQueue,
  mapConcurrent,
};
