import type { Job } from "../job.ts";

/** The files of this folder, in the order of the report. */
export const GROUPS = [
  "objects",
  "cache",
  "scheduling",
  "text",
  "logs",
  "files",
  "zip",
  "everyday",
] as const;

/** Loads one file's jobs, and so only the peers that they need. */
export async function loadJobs(group: string): Promise<Record<string, Job>> {
  return (await import(`./${group}.ts`)).jobs;
}

/** One line of the comparison: a job on one shape of data. */
export interface Row extends Omit<Job, "shapes"> {
  group: string;
  job: string;
  shape: string;
}

/** Every line of the comparison. */
export async function loadRows(): Promise<Row[]> {
  const groups = await Promise.all(
    GROUPS.map(async (group) =>
      Object.entries(await loadJobs(group)).flatMap((
        [job, { shapes, ...limits }],
      ) => Object.keys(shapes).map((shape) => ({ group, job, shape, ...limits })))
    ),
  );
  return groups.flat();
}
