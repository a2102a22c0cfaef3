import { defer, type Deferred } from "../../../async/defer.ts";
import type { JobQuery, JobState, JobTiming } from "../../job_backend.ts";
import type {
  Backend,
  BackendFactory,
  Bullmq,
  Entry,
  KeepJobs,
  Queue,
  ServerOptions,
} from "../bullmq_types.ts";
import { CANCELLED_REASON, type Fields, packAsText, parseStored } from "../format.ts";
import { REPEAT_SETTINGS } from "../schedules.ts";
import type { Detail, DriverContext, End, Keep, Listed, Row, Store } from "../store.ts";
import type { Sql } from "./pg_types.ts";
import type { Pool } from "./pool.ts";
import * as SQL from "./statements.ts";

/** To keep a count, BullMQ reads every kept job as each one finishes. Beyond this, `prune` does. */
const MOST_KEPT_BY_BULLMQ = 100;

/** How much JSON the jobs of separate calls may come to, to be sent as one statement. */
const BATCH_LENGTH = 1_000_000;

interface Batch extends Deferred<{ id: string }[]> {
  json: string;
  /** The number of its jobs. */
  size: number;
}

/** BullMQ's backend on a pool of ours, whose schema has been checked. */
function createBackend(
  { bullmq, name, prefix }: DriverContext,
  pool: Pool,
  sql: Sql,
  options: object,
  Backend: Bullmq["PostgresQueueBackend"] = bullmq.PostgresQueueBackend,
): Backend {
  // With a pool that it is given, BullMQ would check its default schema, and no other.
  const connection = new bullmq.PostgresConnection(pool.lend(sql));
  connection.waitUntilReady = () => Promise.resolve();
  return new Backend(connection, queueName(prefix, name), options);
}

/** BullMQ has no prefix on PostgreSQL. A name holds no colon, so these cannot clash. */
function queueName(prefix: string, name: string): string {
  return prefix === "bull" ? name : `${prefix}:${name}`;
}

/** Opens a queue whose tables exist. */
export async function openPostgresStore(pool: Pool, context: DriverContext): Promise<Store> {
  const store = new PostgresStore(pool, pool, context);
  await store.backend.setQueueMeta(store.queue.metaValues);
  return store;
}

// There is no `follow`: events are numbered before they are committed, so a reader that goes on from
// the last one it saw passes over some.
class PostgresStore implements Store {
  readonly bullmq: Bullmq;
  readonly queue: Queue;
  readonly backend: Backend;
  readonly takesNul = false;
  #pool: Pool;
  #sql: Sql;
  #context: DriverContext;
  #batches: Batch[] = [];

  constructor(pool: Pool, sql: Sql, context: DriverContext) {
    this.#pool = pool;
    this.#sql = sql;
    this.#context = context;
    this.bullmq = context.bullmq;
    this.queue = new context.bullmq.Queue(
      context.name,
      { connection: {}, settings: REPEAT_SETTINGS, skipMetasUpdate: true },
      (_, options) => createBackend(context, pool, sql, options),
    );
    this.queue.on("error", context.report);
    this.backend = this.queue.getBackend();
  }

  pack(fields: Fields): object {
    return packAsText(fields);
  }

  async prepareWorker(): Promise<[ServerOptions, BackendFactory]> {
    const pool = this.#pool;
    const context = this.#context;
    type Advance = Backend["updateJobSchedulerNextMillis"];
    const advance: Advance = (schedulerId, ...rest) =>
      pool.persist(() =>
        this.atomically(schedulerId, async (store) => {
          await store.#query(SQL.ALIGN_SCHEDULER, schedulerId, Date.now());
          return await store.backend.updateJobSchedulerNextMillis(schedulerId, ...rest);
        })
      );
    class WorkerBackend extends context.bullmq.PostgresQueueBackend {
      override updateJobSchedulerNextMillis = advance;
    }
    const patient: Sql = {
      query: (text, values) => pool.persist(() => pool.query(text, values)),
    };
    await this.#query(SQL.MARK_OLDER_CANCELLED, CANCELLED_REASON);
    return [
      { connection: {} },
      (_, options) => createBackend(context, pool, patient, options, WorkerBackend),
    ];
  }

  keep(state: keyof Keep): KeepJobs | false {
    const { count } = this.#context.keep[state];
    return count <= MOST_KEPT_BY_BULLMQ && { count };
  }

  // Statements on several connections would overtake each other. So one is under way at a time, and
  // the jobs that come meanwhile share the next, and its commit.
  async add(entries: Entry[]): Promise<string[]> {
    const json = JSON.stringify(entries).slice(1, -1);
    let batch = this.#batches.length > 1 ? this.#batches.at(-1)! : undefined;
    if (batch && batch.json.length + json.length < BATCH_LENGTH) {
      batch.json += `,${json}`;
    } else {
      batch = { ...defer<{ id: string }[]>(), json, size: 0 };
      if (this.#batches.push(batch) === 1) this.#sendBatches();
    }
    const start = batch.size;
    batch.size += entries.length;
    return (await batch.promise).slice(start, start + entries.length).map(({ id }) => id);
  }

  async read(ids: string[], detail: Detail = "state"): Promise<(Row | undefined)[]> {
    const rows = await this.#queryJobs<Row>(SQL.READ, ids, detail);
    const byId = new Map(rows.map((row) => [row.id, row]));
    return ids.map((id) => byId.get(id));
  }

  list({ state, name, offset, limit }: JobQuery): Promise<Listed[]> {
    return this.#queryJobs(SQL.list(state), name, offset, limit);
  }

  async counts(): Promise<Record<JobState, number>> {
    const counts = { delayed: 0, waiting: 0, running: 0, done: 0, failed: 0, cancelled: 0 };
    const rows = await this.#queryStates<{ state: JobState; count: string }>(SQL.COUNTS);
    for (const { state, count } of rows) counts[state] = Number(count);
    return counts;
  }

  async markCancelled({ id, addedAt }: Listed, token: string, duration: number): Promise<boolean> {
    const rows = await this.#query(SQL.MARK_CANCELLED, id, addedAt, token, Date.now() + duration);
    return rows.length > 0;
  }

  async remove(id: string): Promise<boolean> {
    return (await this.#query(SQL.REMOVE, id)).length > 0;
  }

  async amendSchedule(schedulerId: string, timing: JobTiming, entry: Entry): Promise<boolean> {
    const { cron, timeZone, every } = timing;
    const job = [entry.name, JSON.stringify(entry.data), JSON.stringify(entry.opts)];
    const rows = await this.#query(SQL.AMEND_SCHEDULE, schedulerId, cron, timeZone, every, ...job);
    return rows.length > 0;
  }

  async removeSchedule(schedulerId: string): Promise<boolean> {
    const remove = (store: PostgresStore): Promise<unknown[]> =>
      store.#query(SQL.REMOVE_SCHEDULE, schedulerId);
    return (await this.atomically(schedulerId, remove)).length > 0;
  }

  atomically<T>(id: string, task: (store: PostgresStore) => Promise<T>): Promise<T> {
    return this.#pool.transaction(async (sql) => {
      const store = new PostgresStore(this.#pool, sql, this.#context);
      await store.#query(SQL.LOCK, id);
      return await task(store);
    });
  }

  findEnds(ids: string[]): Promise<End[]> {
    return this.#query(SQL.FIND_ENDS, ids);
  }

  async trimEvents(mark = "0"): Promise<string> {
    return (await this.#query<{ mark: string }>(SQL.TRIM_EVENTS, mark))[0]!.mark;
  }

  async prune(): Promise<void> {
    const { done, failed } = this.#context.keep;
    await this.#query(SQL.PRUNE, "completed", Date.now() - done.age, done.count);
    await this.#query(SQL.PRUNE, "failed", Date.now() - failed.age, failed.count);
  }

  async #sendBatches(): Promise<void> {
    for (let batch; (batch = this.#batches[0]);) {
      try {
        batch.resolve(await this.#query(SQL.ADD, `[${batch.json}]`, Date.now()));
        this.#batches.shift();
      } catch (error) {
        // The link sends them all again, in their order.
        const failed = this.#batches.splice(0, this.#pool.isOutage(error) ? Infinity : 1);
        for (const { reject } of failed) reject(error);
      }
    }
  }

  /** `opts` comes as text, because a program may have changed how pg parses JSON. */
  async #queryJobs<Job extends Listed>(text: string, ...values: unknown[]): Promise<Job[]> {
    const jobs = await this.#queryStates<Job>(text, ...values);
    for (const job of jobs) job.opts = Object(parseStored(job.opts as string));
    return jobs;
  }

  #queryStates<Result>(text: string, ...values: unknown[]): Promise<Result[]> {
    return this.#query(text, Date.now(), CANCELLED_REASON, ...values);
  }

  async #query<Result>(text: string, ...values: unknown[]): Promise<Result[]> {
    const { prefix, name } = this.#context;
    return (await this.#sql.query<Result>(text, [queueName(prefix, name), ...values])).rows;
  }
}
