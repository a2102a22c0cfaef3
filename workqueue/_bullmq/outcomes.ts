import { defer, type Deferred } from "../../async/defer.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { abortable } from "../../internal/abortable.ts";
import { startTimer } from "../../internal/timer.ts";
import type { JobOutcome } from "../job_backend.ts";
import { decodeFailure, decodeResult, parseStored } from "./format.ts";
import { decodeId } from "./ids.ts";
import type { Link } from "./link.ts";
import { instanceOf, toOutcome } from "./records.ts";
import type { Settings } from "./settings.ts";
import type { End } from "./store.ts";

const ACTION = "get a job's result";

/** How many jobs a look-up asks about at once, so that it does not hold up other commands. */
const BATCH = 500;

/** How many added jobs are remembered as unfinished. One that is forgotten costs a look-up. */
const MAX_UNFINISHED = 10_000;

const LONGEST_SWEEP_INTERVAL = 5000;

/** Without events, sweeps start this close together, and slow down while no job ends. */
const SHORTEST_POLL = 2;
const LONGEST_POLL = 100;

/** Keeps the share of the server's time that polling takes small, however many jobs are awaited. */
const POLL_TIME_PER_JOB = 0.05;

interface Waiter extends Deferred<JobOutcome> {
  id: string;
  instance: string;
  /** How many calls share this wait. */
  calls: number;
  /** Whether the id is new, so that no event can be about an earlier job that had it. */
  isNew: boolean;
  /** What an event told, in case the job is removed before it is looked up. */
  end?: End;
}

function decodeEnd({ ok, outcome }: Omit<End, "id">): JobOutcome {
  return ok ? decodeResult(parseStored(outcome)) : decodeFailure(outcome);
}

/**
 * Learns how jobs ended. On Redis, an event tells that at once. Events can be trimmed, or lost in a
 * restart, so the awaited jobs are also polled every few seconds. On PostgreSQL they are only
 * polled, at shorter intervals.
 */
export class OutcomeWatcher {
  #link: Link;
  #settings: Settings;
  #hasEvents: boolean;
  /** By id. Several jobs may have had one id, and each has its own waiter. */
  #waiters = new Map<string, Waiter[]>();
  /** Jobs that were added after the listening began, and of whose end no event has told. */
  #unfinished = new Set<string>();
  /** Those that the next look-up is for. */
  #due: Waiter[] = [];
  #listening: Promise<void> | undefined;
  #isListening = false;
  #pollInterval = SHORTEST_POLL;
  #cancelSweep: (() => void) | undefined;
  #isSweeping = false;

  constructor(link: Link, settings: Settings) {
    this.#link = link;
    this.#settings = settings;
    this.#hasEvents = settings.server.client === "ioredis";
  }

  /** To be called before a job with a new id is added. It spares the look-ups of a wait. */
  expect(id: string): void {
    if (!this.#isListening) return;
    if (this.#unfinished.size === MAX_UNFINISHED) this.#unfinished.clear();
    this.#unfinished.add(id);
  }

  /** Waits for a job to end. */
  async wait(id: string, instance: string, signal: AbortSignal | undefined): Promise<JobOutcome> {
    const waiter = this.#waiters.get(id)?.find((other) => other.instance === instance) ??
      this.#watch(id, instance);
    waiter.calls++;
    try {
      return await abortable(waiter.promise, signal);
    } finally {
      if (--waiter.calls === 0) this.#take(waiter);
    }
  }

  /** Looks up every job that is awaited. */
  sweep(): Promise<void> {
    return this.#lookUp(this.#all());
  }

  /** Rejects every wait with `reason`. */
  close(reason: unknown): void {
    this.#cancelSweep?.();
    for (const waiter of this.#all()) this.#take(waiter).reject(reason);
  }

  #watch(id: string, instance: string): Waiter {
    const { promise, resolve, reject } = defer<JobOutcome>();
    const isNew = this.#unfinished.delete(id);
    const waiter = { promise, resolve, reject, id, instance, calls: 0, isNew };
    const others = this.#waiters.get(id);
    this.#waiters.set(id, others ? [...others, waiter] : [waiter]);
    if (this.#hasEvents && !waiter.isNew) {
      // Listening comes first, so that the job cannot end unseen between the two.
      (this.#listening ??= this.#listen()).then(
        () => this.#lookUpSoon(waiter),
        (error) => this.#take(waiter).reject(error),
      );
    } else if (!this.#hasEvents && this.#pollInterval > SHORTEST_POLL) {
      this.#pollInterval = SHORTEST_POLL;
      this.#cancelSweep?.();
      this.#cancelSweep = undefined;
    }
    this.#planSweep();
    return waiter;
  }

  async #listen(): Promise<void> {
    try {
      await this.#link.call(ACTION, (store) => store.follow!(this.#onEnd));
      this.#isListening = true;
    } catch (error) {
      this.#listening = undefined;
      throw error;
    }
  }

  #onEnd = (end: End): void => {
    const waiters = this.#waiters.get(end.id);
    if (!waiters) return void this.#unfinished.delete(end.id);
    for (const waiter of waiters) {
      if (end.ok && waiter.isNew) {
        this.#take(waiter).resolve(decodeEnd(end));
        continue;
      }
      // The event may be older than a retry, or than the job that has this id now.
      waiter.end = end;
      this.#lookUpSoon(waiter);
    }
  };

  #lookUpSoon(waiter: Waiter): void {
    if (this.#due.push(waiter) === 1) queueMicrotask(() => this.#lookUp(this.#due.splice(0)));
  }

  async #lookUp(waiters: Waiter[]): Promise<void> {
    for (let start = 0; start < waiters.length; start += BATCH) {
      const batch = waiters.slice(start, start + BATCH)
        .filter((waiter) => this.#waiters.get(waiter.id)?.includes(waiter));
      try {
        if (batch.length > 0) await this.#settle(batch);
      } catch (error) {
        // Batch after batch would otherwise wait its own turn for a server that is gone.
        const failed = error instanceof TimeoutError ? this.#all() : batch;
        for (const waiter of failed) this.#take(waiter).reject(error);
      }
    }
  }

  async #settle(waiters: Waiter[]): Promise<void> {
    const rows = await this.#link.call(ACTION, (store) => store.read(waiters.map(({ id }) => id)));
    const missing = waiters.filter((waiter, index) => {
      const row = rows[index];
      if (!row) return true;
      const outcome = toOutcome(row);
      if (instanceOf(row) !== waiter.instance) {
        // The last event under this id is the awaited job's, unless the later job has ended too.
        if (!outcome) return true;
        this.#take(waiter).reject(this.#missingError(waiter.id));
      } else if (outcome) {
        this.#take(waiter).resolve(outcome);
        this.#pollInterval = SHORTEST_POLL;
      }
      return false;
    });
    if (missing.length === 0) return;

    // A job that is not kept may have gone in the moment in which it finished.
    const ids = missing.filter(({ end }) => !end).map(({ id }) => id);
    const found = ids.length ? await this.#link.call(ACTION, (store) => store.findEnds(ids)) : [];
    const ends = new Map(found.map((end) => [end.id, end]));
    for (const waiter of missing) {
      const end = waiter.end ?? ends.get(waiter.id);
      if (end) this.#take(waiter).resolve(decodeEnd(end));
      else this.#take(waiter).reject(this.#missingError(waiter.id));
    }
  }

  #planSweep(): void {
    if (this.#waiters.size === 0 || this.#isSweeping || this.#cancelSweep) return;
    const { timeout, stallTimeout } = this.#settings;
    const interval = this.#hasEvents
      ? Math.min(timeout / 2, stallTimeout / 2, LONGEST_SWEEP_INTERVAL)
      : Math.max(this.#pollInterval, this.#waiters.size * POLL_TIME_PER_JOB);
    this.#cancelSweep = startTimer(async () => {
      this.#cancelSweep = undefined;
      this.#pollInterval = Math.min(this.#pollInterval * 1.5, LONGEST_POLL);
      this.#isSweeping = true;
      await this.sweep();
      this.#isSweeping = false;
      this.#planSweep();
    }, interval);
  }

  #take(waiter: Waiter): Waiter {
    const others = this.#waiters.get(waiter.id)?.filter((other) => other !== waiter);
    if (others?.length) this.#waiters.set(waiter.id, others);
    else this.#waiters.delete(waiter.id);
    return waiter;
  }

  #all(): Waiter[] {
    return [...this.#waiters.values()].flat();
  }

  #missingError(id: string): Error {
    const server = this.#hasEvents ? "Redis" : "PostgreSQL";
    return new Error(
      `Cannot ${ACTION}: ${server} no longer has job ${decodeId(id)}. It has lost its data, or ` +
        'the job finished and was removed under "keep", "keepFinishedFor" or "maxFinished"',
    );
  }
}
