import { checkDuration, checkFunction } from "../../internal/check.ts";
import { show } from "../../internal/show.ts";
import { unsupportedError } from "../_jobs/calls.ts";
import { checkKey } from "../_jobs/checks.ts";
import type { Intake } from "../_jobs/intake.ts";
import { copyValue } from "../_jobs/outcome.ts";
import { NEVER } from "../_jobs/states.ts";
import type { JobAttempt, JobStepStore } from "../job_backend.ts";
import {
  checkChildren,
  joinChildren,
  resumeChildren,
  startChildren,
  toSettled,
} from "./children.ts";
import { childIds, encodeRecord, readSteps, type Step } from "./records.ts";
import type { StepContext } from "./types.ts";
import { type Suspend, Waits } from "./waits.ts";

/** What a {@linkcode Flow} needs of the run that it belongs to. */
export interface FlowHost {
  readonly job: JobAttempt;
  readonly intake: Intake;
  /** The handler's signal. */
  readonly signal: AbortSignal;
  /** Set once the run has ended: `"suspended"`, or `"ended"` for any other cause. */
  readonly state: "running" | "suspended" | "ended";
  suspend: Suspend;
  /** Marks an error that another attempt would only repeat, and returns it. */
  permanent<T>(error: T): T;
}

/** Identifies a step of a job, in text that is safe in a header or a URL. */
export function stepKey(id: string, instance: string | undefined, name: string): string {
  const escape = (unit: string): string => `%${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  // A generated id may hold the instance already.
  const parts = instance === undefined || id.endsWith(instance) ? [id, name] : [id, instance, name];
  return parts.map((part) => part.replace(/[^\w-]/g, escape)).join(".");
}

/** Requires a name that this run has not used, and notes it. */
export function claimName(action: string, name: string, used: Set<string>): void {
  checkKey(action, "name", name);
  if (used.has(name)) {
    throw new Error(`Cannot ${action}: the name ${show(name)} is used twice in one run`);
  }
  used.add(name);
}

/** The steps of one run of a job, on a backend. */
export class Flow {
  readonly #host: FlowHost;
  readonly #store: JobStepStore;
  readonly #waits: Waits;
  readonly #usedNames = new Set<string>();
  #stored: Promise<Map<string, Step>> | undefined;
  /** The name of the step whose function is being called right now. */
  #calling: string | undefined;

  constructor(host: FlowHost) {
    const { job } = host;
    if (!job.steps || !job.postpone) throw host.permanent(unsupportedError("use steps", "steps"));
    this.#host = host;
    this.#store = job.steps();
    this.#waits = new Waits((wait) => host.suspend(wait));
  }

  readonly run = (name: string, fn: (step: StepContext) => unknown): Promise<unknown> =>
    this.#step("run", name, () => checkFunction("run a step", "fn", fn), async (stored) => {
      if (stored) return stored.result;
      const value = await this.#call(name, fn);
      // `fn` has done its work, which another attempt would repeat.
      const result = this.#check(() => copyValue(`store step ${show(name)}`, "result", value));
      await this.#append(name, { type: "run", name, at: Date.now(), result });
      return result;
    });

  readonly sleep = async (name: string, ms: number): Promise<void> => {
    const check = (): void => checkDuration("sleep in a job", "ms", ms);
    const until = await this.#step("sleep", name, check, async (stored) => {
      if (stored) return stored.until;
      const at = Date.now();
      const until = Math.min(at + Math.ceil(ms), NEVER);
      await this.#append(name, { type: "sleep", name, at, until });
      return until;
    });
    if (until > Date.now()) await this.#waits.until(until);
  };

  readonly children = async (name: string, list: unknown): Promise<unknown[]> => {
    const jobs = this.#check(() => this.#host.intake.prepareAll("add", "children", list));
    const step = await this.#step("children", name, () => checkChildren(jobs), async (stored) => {
      const step = stored ?? await startChildren(this.#store, name, jobs);
      (await this.#stored!).set(name, step);
      if (!step.taken) {
        if (jobs.length !== step.count) throw this.#changed(name, `${step.count} children`);
        await resumeChildren(this.#store, step, jobs);
      }
      await joinChildren(this.#store, step);
      return step;
    });
    return step.outcomes?.map(toSettled) ?? await this.#waits.forChildren();
  };

  /** For a handler that has ended: drops its waits, and lets the steps that are under way finish. */
  async settle(): Promise<void> {
    this.end();
    await this.#waits.settled();
  }

  /** Whether a step that the handler did not await has children left. */
  async hasUnfinishedChildren(): Promise<boolean> {
    for (const step of (await this.#stored)?.values() ?? []) {
      if (step.type !== "children" || step.outcomes) continue;
      if ((await this.#store.children(childIds(step))).includes("unfinished")) return true;
    }
    return false;
  }

  /** Releases the timers of a run that has ended. */
  end(): void {
    this.#waits.end();
  }

  /** Checks a step's arguments, and calls `perform` with what earlier runs have stored of it. */
  async #step<Type extends Step["type"], T>(
    type: Type,
    name: string,
    checkArguments: () => void,
    perform: (stored: Extract<Step, { type: Type }> | undefined) => Promise<T>,
  ): Promise<T> {
    // What is left of a suspended handler must neither go on nor see an error.
    if (this.#host.state === "suspended") return await new Promise(() => {});
    this.#check(() => {
      claimName(ACTIONS[type], name, this.#usedNames);
      checkArguments();
      if (type === "run" || this.#calling === undefined) return;
      const where = `inside the function of step ${show(this.#calling)}`;
      throw new Error(`Cannot ${ACTIONS[type]}: step ${show(name)} is ${where}`);
    });
    return await this.#waits.during(async () => {
      const stored = (await (this.#stored ??= this.#store.read().then(readSteps))).get(name);
      this.#checkRunning(name);
      if (stored && stored.type !== type) throw this.#changed(name, `"${stored.type}"`);
      return await perform(stored as Extract<Step, { type: Type }> | undefined);
    });
  }

  #call(name: string, fn: (step: StepContext) => unknown): unknown {
    const { job: { id, instance }, signal } = this.#host;
    this.#calling = name;
    try {
      return fn({ key: stepKey(id, instance, name), signal });
    } finally {
      this.#calling = undefined;
    }
  }

  #append(name: string, record: Step): Promise<void> {
    this.#checkRunning(name);
    return this.#store.append(encodeRecord(record));
  }

  /** A handler that has timed out or was cancelled must not start or store another step. */
  #checkRunning(name: string): void {
    this.#host.signal.throwIfAborted();
    if (this.#host.state === "running") return;
    throw new Error(`Cannot finish step ${show(name)}: the job's run has ended`);
  }

  /** Calls `check`, and marks what it throws as permanent. */
  #check<T>(check: () => T): T {
    try {
      return check();
    } catch (error) {
      throw this.#host.permanent(error);
    }
  }

  #changed(name: string, before: string): Error {
    const why = `an earlier run stored it as ${before}; give the changed step a new name`;
    return this.#host.permanent(new Error(`Cannot resume step ${show(name)}: ${why}`));
  }
}

const ACTIONS = { run: "run a step", sleep: "sleep in a job", children: "add children" } as const;
