import { sleep } from "../../../async/sleep.ts";
import { chunk } from "../../../array/chunk.ts";
import type { JobQuery, JobState, JobTiming } from "../../job_backend.ts";
import type { Backend, Bullmq, Entry, KeepJobs, Queue, ServerOptions } from "../bullmq_types.ts";
import { CANCELLED_REASON, type Fields, packPlain, parseStored } from "../format.ts";
import { REPEAT_SETTINGS } from "../schedules.ts";
import { keepAsking, watchAnswer } from "../silence.ts";
import type { Detail, DriverContext, End, Keep, Listed, Row, Store } from "../store.ts";
import type { Client, StreamEntry } from "./ioredis_types.ts";
import { type Script, scripts } from "./scripts.ts";

interface RedisContext extends DriverContext {
  closed: AbortSignal;
  reconnect: () => void;
}

type Field = string | null;

/** How many jobs one script reads or scans. Redis serves nobody else meanwhile. */
const JOBS_AT_ONCE = 2000;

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

function toListed(id: string, [name, addedAt, opts]: Field[]): Listed {
  return { id, name: name!, addedAt: Number(addedAt), opts: Object(parseStored(opts)) };
}

function toRow(id: string, fields: Field[]): Row | undefined {
  if (fields.length === 0) return undefined;
  const [made, started, startedAt, finishedAt, outcome = null, progress = null, data = null] =
    fields.slice(3);
  const [place, dueAt] = fields.slice(10);
  const listed = toListed(id, fields);
  const isCancelled = place !== "done" &&
    (listed.opts.cancelled !== undefined || outcome === CANCELLED_REASON);
  const toTime = (field: Field | undefined): number | null => field ? Number(field) : null;
  return {
    ...listed,
    state: isCancelled ? "cancelled" : place === "children" ? "delayed" : place as JobState,
    waitsForChildren: place === "children",
    attemptsMade: Number(made),
    attemptsStarted: Number(started),
    dueAt: toTime(dueAt),
    startedAt: toTime(startedAt),
    finishedAt: toTime(finishedAt),
    outcome,
    progress,
    data,
  };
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
  readonly backend: Backend;
  readonly takesNul = true;
  #client: Client;
  #context: RedisContext;
  #heartbeat: Promise<void> | undefined;

  /** Resolves once BullMQ has checked the server. */
  static async open(client: Client, context: RedisContext): Promise<Store> {
    const store = new RedisStore(client, context);
    try {
      await store.queue.waitUntilReady();
      return store;
    } catch (error) {
      // BullMQ never asks again, so another queue must.
      await store.queue.close().catch(context.report);
      throw error;
    }
  }

  constructor(client: Client, context: RedisContext) {
    const { bullmq, name, prefix, report } = this.#context = context;
    this.#client = client;
    this.bullmq = bullmq;
    const options = { connection: client, prefix, settings: REPEAT_SETTINGS };
    this.queue = new bullmq.Queue(client.isCluster ? withHashTag(prefix, name) : name, options);
    this.queue.on("error", report);
    this.backend = this.queue.getBackend();
    for (const [script, lua] of scripts()) {
      client.defineCommand(`haversack:${script}`, { numberOfKeys: 1, lua });
    }
  }

  pack(fields: Fields): object {
    return packPlain(fields);
  }

  async prepareWorker(stalledInterval: number): Promise<[ServerOptions, undefined]> {
    await this.#run("prepareWorker", stalledInterval);
    this.#heartbeat ??= this.#beat();
    return [{ connection: this.#client, prefix: this.#context.prefix }, undefined];
  }

  keep(state: keyof Keep): KeepJobs {
    const { count, age } = this.#context.keep[state];
    return { count, age: age / 1000 };
  }

  async add(entries: Entry[]): Promise<string[]> {
    if (entries.length > 1) return (await this.queue.addBulk(entries)).map(({ id }) => id!);
    const { name, data, opts } = entries[0]!;
    return [(await this.queue.add(name, data, opts)).id!];
  }

  async read(ids: string[], detail: Detail = "state"): Promise<(Row | undefined)[]> {
    const pages = await Promise.all(
      chunk(ids, JOBS_AT_ONCE).map((ids) =>
        this.#run<Field[][]>("read", Date.now(), detail, ...ids)
      ),
    );
    return pages.flat().map((fields, index) => toRow(ids[index]!, fields));
  }

  async list({ state, name, offset, limit }: JobQuery): Promise<Listed[]> {
    // A job's place in Redis is its place in the list, unless some jobs are to be left out.
    const canJump = name === undefined && state !== "failed" &&
      (offset === 0 || state === "done" || await this.#run("tidy") === 0);
    let [place, toSkip] = canJump ? [offset, 0] : [0, offset];
    // Jobs move between two scripts, so one may be seen twice.
    const jobs = new Map<string, Listed>();
    const filter = name === undefined ? [] : [name];
    while (place >= 0 && jobs.size < limit) {
      const wanted = Math.min(toSkip + limit - jobs.size, JOBS_AT_ONCE);
      const span = canJump ? wanted : JOBS_AT_ONCE;
      const [next, page] = await this.#run<[number, string[][]]>(
        "list",
        Date.now(),
        state,
        place,
        span,
        wanted,
        ...filter,
      );
      for (const [id, ...fields] of page.slice(toSkip)) jobs.set(id!, toListed(id!, fields));
      toSkip = Math.max(0, toSkip - page.length);
      place = next;
    }
    return [...jobs.values()];
  }

  async counts(): Promise<Record<JobState, number>> {
    const [delayed, waiting, running, done, failed, cancelled] = await this.#run<
      [number, number, number, number, number, number]
    >("counts", Date.now());
    return { delayed, waiting, running, done, failed, cancelled };
  }

  async markCancelled({ id, addedAt }: Listed, token: string, duration: number): Promise<boolean> {
    return await this.#run("markCancelled", Date.now(), id, addedAt, token, duration) === 1;
  }

  async indexCancelled(id: string): Promise<void> {
    await this.#run("indexCancelled", id);
  }

  async remove(id: string): Promise<boolean> {
    return await this.queue.remove(id, { removeChildren: false }) === 1;
  }

  async amendSchedule(schedulerId: string, timing: JobTiming, entry: Entry): Promise<boolean> {
    const { cron = "", timeZone = "", every = "" } = timing;
    const job = [entry.name, JSON.stringify(entry.data), JSON.stringify(entry.opts)];
    return await this.#run("amendSchedule", schedulerId, cron, timeZone, every, ...job) === 1;
  }

  async removeSchedule(schedulerId: string): Promise<boolean> {
    return await this.#run("removeSchedule", schedulerId) === 1;
  }

  atomically<T>(_: string, task: (store: Store) => Promise<T>): Promise<T> {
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
    return this.backend.toKey("events");
  }

  async #lastEventId(): Promise<string> {
    const [last] = await this.#client.xrevrange(this.#events, "+", "-", "COUNT", 1);
    return last?.[0] ?? "0";
  }

  async #readEvents(reader: Client, cursor: string, onEnd: (end: End) => void): Promise<void> {
    while (!this.#context.closed.aborted) {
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
        await sleep(1000, { signal: this.#context.closed }).catch(() => {});
      }
    }
  }

  /** BullMQ's commands have no time limit, so a worker would wait for ever on a silent connection. */
  #beat(): Promise<void> {
    const { closed, timeout, reconnect } = this.#context;
    // A refusal is an answer too.
    const ask = (): Promise<unknown> => this.queue.isPaused().catch(() => {});
    return keepAsking(() => watchAnswer(ask(), timeout, reconnect), timeout, closed);
  }

  #run<T>(script: Script, ...args: (string | number)[]): Promise<T> {
    const commands = this.#client as unknown as Record<string, (args: unknown[]) => Promise<T>>;
    return commands[`haversack:${script}`]!([this.backend.toKey(""), ...args]);
  }
}
