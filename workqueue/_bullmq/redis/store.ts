import { sleep } from "../../../async/sleep.ts";
import type { JobState, JobTiming } from "../../job_backend.ts";
import type { Bullmq, Entry, Queue, ServerOptions } from "../bullmq_types.ts";
import { CANCELLED_REASON, type Fields, packPlain } from "../format.ts";
import { REPEAT_SETTINGS } from "../schedules.ts";
import type { DriverContext, End, Row, Store } from "../store.ts";
import type { Client, StreamEntry } from "./ioredis_types.ts";
import { type Script, scripts } from "./scripts.ts";

type Field = string | null;
type ScriptRow = [string, Field, Field, Field, Field, Field, JobState];

/** How many events one command fetches. */
const PAGE = 500;

function toEnd([, fields]: StreamEntry): End | undefined {
  const field = (name: string): string => {
    for (let index = 0; index < fields.length; index += 2) {
      if (fields[index] === name) return fields[index + 1]!;
    }
    return "";
  };
  const event = field("event");
  if (event !== "completed" && event !== "failed") return undefined;
  const ok = event === "completed";
  return { id: field("jobId"), ok, outcome: field(ok ? "returnvalue" : "failedReason") };
}

/** A script may touch only one slot of a Cluster, and text in braces decides a key's slot. */
function withHashTag(prefix: string, name: string): string {
  const hasTag = (name: string): boolean => /^[^{]*\{[^}]+\}/.test(`${prefix}:${name}`);
  if (hasTag(name)) return name;
  if (hasTag(`{${name}}`)) return `{${name}}`;
  throw new RangeError(`on a Cluster, "prefix" and "name" cannot hold empty braces`);
}

/** A queue on Redis. */
export class RedisStore implements Store {
  readonly bullmq: Bullmq;
  readonly queue: Queue;
  readonly takesNul = true;
  #client: Client;
  #context: DriverContext;
  #closed: AbortSignal;

  /** Resolves once BullMQ has checked the server. */
  static async open(client: Client, context: DriverContext, closed: AbortSignal): Promise<Store> {
    const store = new RedisStore(client, context, closed);
    try {
      await store.queue.waitUntilReady();
      return store;
    } catch (error) {
      // BullMQ never asks again, so another queue must.
      await store.queue.close().catch(context.report);
      throw error;
    }
  }

  constructor(client: Client, context: DriverContext, closed: AbortSignal) {
    const { bullmq, name, prefix, report } = this.#context = context;
    this.#client = client;
    this.#closed = closed;
    this.bullmq = bullmq;
    const options = { connection: client, prefix, settings: REPEAT_SETTINGS };
    this.queue = new bullmq.Queue(client.isCluster ? withHashTag(prefix, name) : name, options);
    this.queue.on("error", report);
    for (const [script, lua] of scripts()) {
      client.defineCommand(`haversack:${script}`, { numberOfKeys: 1, lua });
    }
  }

  pack(fields: Fields): object {
    return packPlain(fields);
  }

  async prepareWorker(stalledInterval: number): Promise<[ServerOptions, undefined]> {
    // Whichever worker checked last has put off every other's check by its own interval.
    await this.#run("boundStallCheck", stalledInterval);
    const { prefix, keep: { count, age } } = this.#context;
    const keep = { count, age: age / 1000 };
    const options = {
      connection: this.#client,
      prefix,
      removeOnComplete: keep,
      removeOnFail: keep,
    };
    return [options, undefined];
  }

  add(entries: Entry[]): Promise<unknown> {
    if (entries.length > 1) return this.queue.addBulk(entries);
    const { name, data, opts } = entries[0]!;
    return this.queue.add(name, data, opts);
  }

  async read(ids: string[], withProgress = false): Promise<(Row | undefined)[]> {
    const rows = await this.#run<ScriptRow[]>("read", Date.now(), Number(withProgress), ...ids);
    return rows.map(([name, added, made, started, outcome, progress, state]) =>
      state && {
        state: state === "failed" && outcome === CANCELLED_REASON ? "cancelled" : state,
        name,
        addedAt: Number(added),
        attemptsMade: Number(made),
        attemptsStarted: Number(started),
        outcome,
        progress,
      }
    );
  }

  async list(state: JobState, limit: number): Promise<{ id: string; name: string }[]> {
    const pairs = await this.#run<[string, string][]>("list", Date.now(), state, limit);
    return pairs.map(([id, name]) => ({ id, name }));
  }

  async counts(): Promise<Record<JobState, number>> {
    const [delayed, waiting, running, done, failed, cancelled] = await this.#run<
      [number, number, number, number, number, number]
    >("counts", Date.now());
    return { delayed, waiting, running, done, failed, cancelled };
  }

  async cancel(id: string): Promise<boolean> {
    const { count, age } = this.#context.keep;
    return await this.#run("cancel", Date.now(), id, CANCELLED_REASON, count, age) === 1;
  }

  async amendSchedule(schedulerId: string, timing: JobTiming, entry: Entry): Promise<boolean> {
    const { cron = "", timeZone = "", every = "" } = timing;
    const job = [entry.name, JSON.stringify(entry.data), JSON.stringify(entry.opts)];
    return await this.#run("amendSchedule", schedulerId, cron, timeZone, every, ...job) === 1;
  }

  async removeSchedule(schedulerId: string): Promise<boolean> {
    return await this.#run("removeSchedule", schedulerId) === 1;
  }

  /** Each of BullMQ's steps is one script, which leaves the scheduler with one next job. */
  withScheduler<T>(_: string, task: (store: Store) => Promise<T>): Promise<T> {
    return task(this);
  }

  // BullMQ's `QueueEvents` stops for good where Redis refuses to name its connection, and parses the
  // result of every job, awaited here or not.
  async follow(onEnd: (end: End) => void): Promise<void> {
    const cursor = await this.#lastEventId();
    this.#readEvents(this.#client.duplicate(), cursor, onEnd);
  }

  async findEnds(ids: string[]): Promise<End[]> {
    const wanted = new Set(ids);
    const ends: End[] = [];
    for (let from = "+"; wanted.size > 0;) {
      const page = await this.#client.xrevrange(this.#events, from, "-", "COUNT", PAGE);
      for (const end of page.map(toEnd)) if (end && wanted.delete(end.id)) ends.push(end);
      if (page.length < PAGE) break;
      from = page.at(-1)![0];
    }
    return ends;
  }

  async trimEvents(mark: string | undefined): Promise<string> {
    if (mark !== undefined) await this.#client.xtrim(this.#events, "MINID", mark);
    return await this.#lastEventId();
  }

  get #events(): string {
    return this.queue.toKey("events");
  }

  async #lastEventId(): Promise<string> {
    const [last] = await this.#client.xrevrange(this.#events, "+", "-", "COUNT", 1);
    return last?.[0] ?? "0";
  }

  async #readEvents(reader: Client, cursor: string, onEnd: (end: End) => void): Promise<void> {
    while (!this.#closed.aborted) {
      try {
        const reply = await reader
          .xread("COUNT", PAGE, "BLOCK", 10_000, "STREAMS", this.#events, cursor);
        for (const entry of reply?.[0]?.[1] ?? []) {
          cursor = entry[0];
          const end = toEnd(entry);
          if (end) onEnd(end);
        }
      } catch (error) {
        this.#context.report(error);
        await sleep(1000, { signal: this.#closed }).catch(() => {});
      }
    }
  }

  #run<T>(script: Script, ...args: (string | number)[]): Promise<T> {
    const commands = this.#client as unknown as Record<string, (args: unknown[]) => Promise<T>>;
    return commands[`haversack:${script}`]!([this.queue.toKey(""), ...args]);
  }
}
