import type { JobKeep } from "../job_backend.ts";

/** How many finished jobs are kept, and for how many milliseconds. Either may be `Infinity`. */
export interface Bounds {
  count: number;
  age: number;
}

/** The bounds for done jobs, and those for failed and cancelled jobs together. */
export interface Retention {
  done: Bounds;
  failed: Bounds;
}

/** Fills in what the `keep` option leaves out. */
export function toRetention(keep: JobKeep, defaults: Bounds): Retention {
  const { count = defaults.count, age = defaults.age, failed } = keep;
  return {
    done: { count, age },
    failed: { count: failed?.count ?? count, age: failed?.age ?? age },
  };
}
