// Moves committed rows to a queue. A relay claims rows, adds their jobs, and then deletes the rows.
// If it dies in between, the claim runs out and the jobs are added again, which their ids make harmless.

import { sleep } from "../../async/sleep.ts";
import { toError } from "../../errors/to_error.ts";
import { abortable } from "../../internal/abortable.ts";
import type { Intake } from "../_jobs/intake.ts";
import type { JobRequest } from "../job_backend.ts";
import { decodeJob } from "./format.ts";
import type { Claim, Row, Table } from "./types.ts";

const CLAIM: Claim = { rows: 2000, bytes: 8_000_000, lease: 5000 };

/** Milliseconds between looks at an empty table. */
const POLL = 150;

/** Milliseconds before the next try, after the table or the queue has failed. */
const RETRY = 1000;

/** The same after a full batch was refused, so that the rows behind it get their turn. */
const RETRY_MANY = 10_000;

/** Milliseconds before a row that is invalid is read again. Only a deploy or an edit can fix it. */
const RETRY_INVALID = 60_000;

const ADD = "add jobs";

interface Failure {
  seq: number;
  error: unknown;
}

/** A loop that runs from its construction until `close`. */
export class Relay {
  readonly #table: Table;
  readonly #name: string;
  readonly #intake: Intake;
  readonly #onError: ((error: Error) => void) | undefined;
  /** Aborts when no further batch should start. */
  readonly #stop = new AbortController();
  /** Aborts when the current batch should be abandoned too. */
  readonly #abandon = new AbortController();
  readonly #running: Promise<void>;

  constructor(table: Table, name: string, intake: Intake, onError?: (error: Error) => void) {
    this.#table = table;
    this.#name = name;
    this.#intake = intake;
    this.#onError = onError;
    this.#running = this.#run();
  }

  /** Waits for the current batch. If `signal` aborts, it abandons that batch and rejects. */
  async close(signal: AbortSignal | undefined): Promise<void> {
    this.#stop.abort();
    try {
      await abortable(this.#running, signal);
    } finally {
      this.#abandon.abort();
    }
  }

  async #run(): Promise<void> {
    const { signal } = this.#stop;
    while (!signal.aborted) {
      try {
        // This rejects only if the queue is closed. Claiming rows would keep them from other relays.
        await this.#intake.store(ADD, []);
      } catch (error) {
        return this.#report("any more rows", error);
      }
      const wait = await this.#moveBatch().catch((error) => {
        this.#report("rows", error);
        return RETRY;
      });
      await sleep(wait, { signal }).catch(() => {});
    }
  }

  /** Gives the milliseconds to wait before the next batch. */
  async #moveBatch(): Promise<number> {
    const { signal } = this.#abandon;
    const rows = await this.#table.claim(CLAIM, signal);
    if (rows.length === 0) return POLL;
    const { jobs, invalid } = this.#decode(rows);
    const refused = await this.#add(jobs);
    for (const { seq } of refused) jobs.delete(seq);
    if (jobs.size > 0) await this.#table.delete([...jobs.keys()], signal);
    await this.#postpone(invalid, RETRY_INVALID);
    await this.#postpone(refused, refused.length === CLAIM.rows ? RETRY_MANY : RETRY);
    return jobs.size === 0 && refused.length > 0 ? POLL : 0;
  }

  #decode(rows: Row[]): { jobs: Map<number, JobRequest>; invalid: Failure[] } {
    const jobs = new Map<number, JobRequest>();
    const invalid: Failure[] = [];
    for (const row of rows.sort((a, b) => a.seq - b.seq)) {
      try {
        jobs.set(row.seq, decodeJob(row, this.#intake));
      } catch (error) {
        invalid.push({ seq: row.seq, error });
      }
    }
    return { jobs, invalid };
  }

  /** Adds jobs in one call. If that fails, it adds each alone, so that one cannot hold up the rest. */
  async #add(jobs: ReadonlyMap<number, JobRequest>): Promise<Failure[]> {
    const store = (requests: JobRequest[]): Promise<unknown> =>
      this.#intake.store(ADD, requests, this.#abandon.signal);
    try {
      await store([...jobs.values()]);
      return [];
    } catch (error) {
      if (jobs.size === 1 || this.#stop.signal.aborted) {
        return Array.from(jobs.keys(), (seq) => ({ seq, error }));
      }
    }
    const tries = Array.from(
      jobs,
      ([seq, request]) => store([request]).then(() => [], (error) => [{ seq, error }]),
    );
    return (await Promise.all(tries)).flat();
  }

  /** Reports and stores each distinct error once, since an outage fails every row alike. */
  async #postpone(failures: readonly Failure[], wait: number): Promise<void> {
    const groups = new Map<string, { error: unknown; seqs: number[] }>();
    for (const { seq, error } of failures) {
      // PostgreSQL cannot store NUL.
      const message = toError(error).message.replaceAll("\0", "\uFFFD");
      if (!groups.has(message)) groups.set(message, { error, seqs: [] });
      groups.get(message)!.seqs.push(seq);
    }
    for (const [message, { error, seqs }] of groups) {
      this.#report(`row ${seqs[0]}${seqs.length > 1 ? ` and ${seqs.length - 1} more` : ""}`, error);
      await this.#table.postpone(seqs, message, wait, this.#abandon.signal);
    }
  }

  #report(what: string, cause: unknown): void {
    if (this.#abandon.signal.aborted) return;
    const message = `Cannot relay ${what} of table "${this.#name}": ${toError(cause).message}`;
    queueMicrotask(() => this.#onError?.(new Error(message, { cause })));
  }
}
