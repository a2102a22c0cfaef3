import type { JobDefinition, JobToAdd } from "../_jobs/types.ts";

/** What the function of a step receives. */
export interface StepContext {
  /**
   * Identifies this step of this job. It is the same on every run of the job, so use it as an
   * idempotency key. It holds only ASCII letters, digits and `_-.%`.
   */
  readonly key: string;
  /** The signal of the job's run. */
  readonly signal: AbortSignal;
}

/**
 * The steps of one run of a job. Each step has a name, which may be used once in a run.
 *
 * @typeParam Jobs The queue's job definitions, which type the children and their results.
 */
export interface Steps<
  Jobs extends Record<keyof Jobs, JobDefinition> = Record<string, JobDefinition>,
> {
  /**
   * Calls `fn` and stores its result, or gives the result that an earlier run has stored. If `fn`
   * throws, nothing is stored. If the worker dies between the end of `fn` and the write, `fn` runs
   * again with the same `key`.
   *
   * @param name Any non-empty text.
   * @param fn Gives a JSON value, or `undefined`. It must not wait for `sleep` or `children`.
   * @throws {TypeError} If JSON would change the result. Uncaught, this fails the job for good.
   */
  run<Result>(name: string, fn: (step: StepContext) => Result): Promise<Awaited<Result>>;
  /**
   * Waits until `ms` milliseconds after this step was first reached. Meanwhile the job is
   * `"delayed"`, and holds no concurrency slot. Then the handler starts again from the top.
   *
   * @param name Any non-empty text.
   * @param ms Milliseconds. With `Infinity`, the job sleeps until `queue.runNow` is called.
   */
  sleep(name: string, ms: number): Promise<void>;
  /**
   * Adds jobs exactly once, and waits until all of them have finished. Meanwhile the job is
   * `"delayed"`, and holds no concurrency slot. Then the handler starts again from the top.
   *
   * @param name Any non-empty text.
   * @param jobs Each has a `name`, a `payload`, and any options of `add` but `dedupe` and `signal`.
   * @returns The outcomes, in the same order. A failed or cancelled child is a rejected result.
   */
  children<const List extends readonly JobToAdd<Jobs>[]>(
    name: string,
    jobs: List,
  ): Promise<
    {
      -readonly [Index in keyof List]: PromiseSettledResult<
        Jobs[List[Index]["name"] & keyof Jobs]["result"]
      >;
    }
  >;
}

/** A step that a job has stored, as `queue.inspect` gives it. Times are epoch milliseconds. */
export interface JobStepDetails {
  /** The name that the handler gave it. */
  name: string;
  /** The method of {@linkcode Steps} that made it. */
  type: "run" | "sleep" | "children";
  /** A `"run"` step is stored only when it is done. */
  state: "waiting" | "done";
  /** When a `"run"` step finished, or when another step was first reached. */
  storedAt: number;
  /** The result of a `"run"` step. */
  result?: unknown;
  /** When a `"sleep"` step ends. */
  until?: number;
  /** The ids of the jobs that a `"children"` step added. */
  children?: string[];
}
