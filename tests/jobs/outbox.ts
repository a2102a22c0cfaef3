// The tests that every outbox passes.

import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { defer } from "../../async/defer.ts";
import { MemoryConnection } from "../../workqueue/_memory/connection.ts";
import type { JobRequest } from "../../workqueue/job_backend.ts";
import { JobQueue } from "../../workqueue/job_queue.ts";
import type { Outbox, OutboxOptions } from "../../workqueue/postgres_outbox.ts";
import { until } from "./harness.ts";

type AnyOutbox = Outbox<Record<string, { payload: unknown; result: unknown }>, unknown, unknown>;

/** An empty database. */
export interface OutboxSite extends AsyncDisposable {
  open(queue: JobQueue, options?: OutboxOptions): Promise<AnyOutbox>;
  /** The connection that runs the test's transactions. */
  client: unknown;
  /** Runs a statement on that connection. */
  sql(text: string): Promise<Record<string, unknown>[]>;
}

/** A queue whose backend first shows each list of new jobs to `watch`, which may throw. */
function watchedQueue(watch: (jobs: readonly JobRequest[]) => unknown): JobQueue {
  const connection = new MemoryConnection();
  const addMany = connection.addMany.bind(connection);
  connection.addMany = async (jobs) => {
    await watch(jobs);
    return addMany(jobs);
  };
  return new JobQueue({ backend: { connect: () => connection } });
}

function emptied({ sql }: OutboxSite): Promise<unknown> {
  return until(async () => (await sql("SELECT seq FROM job_outbox")).length === 0);
}

const TESTS: Record<string, (site: OutboxSite) => Promise<void>> = {
  async "relays committed rows in order, and never one that is open or rolled back"(site) {
    await using queue = new JobQueue();
    await using outbox = await site.open(queue);
    await site.sql("BEGIN");
    await outbox.add(site.client, "lost");
    // A relay's first look at the table is over when it has closed.
    await (await site.open(queue)).close();
    await site.sql("ROLLBACK");
    await site.sql("BEGIN");
    const ids = [];
    for (let i = 0; i < 12; i++) ids.push(await outbox.add(site.client, "kept", i));
    await site.sql("COMMIT");
    await emptied(site);
    assert.deepEqual((await queue.list()).map(({ id }) => id), ids);
  },

  async "keeps a job's text and options, and captures its meta in add"(site) {
    const request = new AsyncLocalStorage<string>();
    const text = "'); --\0\ud800😀$1?";
    const options = {
      id: text,
      priority: -3,
      attempts: Infinity,
      retryDelay: Infinity,
      timeout: 9,
    };
    const more = { delay: Infinity, backoff: { factor: 3, jitter: 0.5 }, dedupe: "key" };
    await using producer = new JobQueue({ meta: () => request.getStore() });
    await using writer = await site.open(producer, { relay: false });
    const add = () => writer.add(site.client, text, { text }, { ...options, ...more });
    assert.equal(await request.run("r-1", add), text);

    const seen: JobRequest[] = [];
    await using queue = watchedQueue((jobs) => seen.push(...jobs));
    await using _relay = await site.open(queue);
    await emptied(site);
    assert.deepEqual(seen, [{ name: text, payload: { text }, meta: "r-1", ...options, ...more }]);
    assert.deepEqual(await producer.list(), []);
  },

  async "counts a delay from add"(site) {
    const delays: number[] = [];
    await using queue = watchedQueue((jobs) => delays.push(...jobs.map(({ delay }) => delay)));
    await using writer = await site.open(queue, { relay: false });
    for (const delay of [50, 3_600_000]) await writer.add(site.client, "a", 1, { delay });
    const added = Date.now();
    await until(() => Date.now() > added + 110);
    await using _relay = await site.open(queue);
    await emptied(site);
    assert.ok(delays[0] === 0 && delays[1]! <= 3_599_900 && delays[1]! > 3_500_000, `${delays}`);
  },

  async "reports and keeps a row that is refused or unreadable, and relays the others"(site) {
    let refusing = true;
    await using queue = watchedQueue((jobs) => {
      if (refusing && jobs.some(({ id }) => id === "refused")) throw new Error("too\0big");
    });
    await using writer = await site.open(queue, { relay: false });
    for (const id of ["newer", "garbled", "first", "refused", "last"]) {
      await writer.add(site.client, "a", 1, { id });
    }
    await site.sql("UPDATE job_outbox SET format = 2 WHERE seq = 1");
    await site.sql("UPDATE job_outbox SET job = '{}' WHERE seq = 2");
    const errors: string[] = [];
    await using _relay = await site.open(queue, { onError: ({ message }) => errors.push(message) });
    const kept = () => site.sql("SELECT error FROM job_outbox ORDER BY seq");
    await until(async () => (await kept()).every(({ error }) => error));
    assert.deepEqual((await queue.list()).map(({ id }) => id), ["first", "last"]);
    assert.equal((await kept()).length, 3);
    assert.match(errors[0]!, /^Cannot relay row 1 of table "job_outbox": .*format 2.* upgrade/);
    assert.match(errors[1]!, /^Cannot relay row 2 .*has no id/);
    assert.match(errors[2]!, /^Cannot relay row 4 .*too\0big/);
    refusing = false;
    await until(() => queue.get("refused"));
  },

  async "reads a row of format 1"(site) {
    await using queue = new JobQueue();
    await using outbox = await site.open(queue, { relay: false });
    await outbox.add(site.client, "replaced");
    const job = '{"name":"a","payload":[1],"priority":7,"attempts":null,"delay":0,"retryDelay":0,' +
      '"meta":{"m":1},"id":"old"}';
    await site.sql(`UPDATE job_outbox SET format = 1, job = '${job}'`);
    await using _relay = await site.open(queue);
    await emptied(site);
    const { name, payload, priority, attempts, meta } = (await queue.inspect("old"))!;
    assert.deepEqual([name, payload, priority, attempts, meta], ["a", [1], 7, Infinity, { m: 1 }]);
  },

  async "keeps the rows that one relay has claimed from the others"(site) {
    const seen: unknown[] = [];
    const held = defer<void>();
    await using queue = watchedQueue((jobs) => {
      seen.push(...jobs.map(({ id }) => id));
      return seen.length === 1 && held.promise;
    });
    await using first = await site.open(queue);
    const start = Date.now();
    await first.add(site.client, "a", 1, { id: "held" });
    await until(() => seen.length > 0);
    await using second = await site.open(queue);
    await second.add(site.client, "a", 1, { id: "free" });
    await until(() => seen.includes("free"));
    held.resolve();
    // On a slow machine, the claim may have run out.
    if (Date.now() - start < 5000) assert.deepEqual(seen, ["held", "free"]);
    await emptied(site);
  },

  async "moves large rows in batches of bounded size"(site) {
    const batches: number[] = [];
    await using queue = watchedQueue((jobs) => batches.push(jobs.length));
    await using writer = await site.open(queue, { relay: false });
    for (let i = 0; i < 3; i++) await writer.add(site.client, "a", "x".repeat(4_100_000));
    await using _relay = await site.open(queue);
    await emptied(site);
    assert.deepEqual(batches, [2, 1]);
  },

  async "closes at once when its signal aborts, and keeps the row"(site) {
    let release: (() => void) | undefined;
    await using queue = watchedQueue(() => new Promise((_, reject) => release = reject));
    const outbox = await site.open(queue);
    await outbox.add(site.client, "a");
    await until(() => release);
    await assert.rejects(outbox.close({ signal: AbortSignal.abort(new Error("now")) }), /now/);
    release!();
    await outbox.close();
    assert.equal((await site.sql("SELECT seq FROM job_outbox")).length, 1);
    await assert.rejects(async () => await outbox.add(site.client, "a"), /the outbox is closed/);
  },

  async "stops its relay, and says so, when the queue is closed"(site) {
    const queue = new JobQueue();
    const errors: Error[] = [];
    await using _outbox = await site.open(queue, { onError: (error) => errors.push(error) });
    await queue.close();
    await until(() => errors.length > 0);
    assert.match(errors[0]!.message, /^Cannot relay any more rows .*the queue is closed/);
  },

  async "reports a table that it cannot read, and recovers"(site) {
    await using queue = new JobQueue();
    const errors: Error[] = [];
    await using outbox = await site.open(queue, { onError: (error) => errors.push(error) });
    await site.sql("ALTER TABLE job_outbox RENAME TO moved");
    await until(() => errors.length > 0);
    assert.match(errors[0]!.message, /^Cannot relay rows of table "job_outbox"/);
    await site.sql("ALTER TABLE moved RENAME TO job_outbox");
    const id = await outbox.add(site.client, "a") as string;
    await until(() => queue.get(id));
  },

  async "refuses a bad job, writes nothing, and leaves the transaction usable"(site) {
    await using queue = new JobQueue();
    await using outbox = await site.open(queue, { relay: false, table: "order" });
    const add = async (...args: unknown[]) => await Reflect.apply(outbox.add, undefined, args);
    await site.sql("BEGIN");
    await assert.rejects(add(site.client, "a", { at: new Date() }), /"payload.at" must be a JSON/);
    await assert.rejects(add(site.client, "a", 1, { attempts: 0 }), /"attempts" must be .*, got 0/);
    await assert.rejects(add(site.client, "a", 1, null), /"options" must be an object/);
    await assert.rejects(add("a", 1), /"(client|database)" must be .*, got "a"/);
    await add(site.client, "good");
    await site.sql("COMMIT");
    assert.equal((await site.sql('SELECT seq FROM "order"')).length, 1);
  },

  async "refuses a bad table, queue or option"(site) {
    await using queue = new JobQueue();
    for (
      const table of ["", "a b", 'a"; DROP TABLE b', "1a", "a.b.c", "a.", "a\n", "x".repeat(64)]
    ) {
      await assert.rejects(
        site.open(queue, { table }),
        /^RangeError.*"table" must be an identifier/,
      );
    }
    await site.sql("CREATE TABLE orders (id integer)");
    await assert.rejects(
      site.open(queue, { table: "orders" }),
      /"orders" lacks one of the columns/,
    );
    await assert.rejects(site.open(queue, { relay: "no" as never }), /"relay" must be a boolean/);
    await assert.rejects(site.open({} as never), /"queue" must be a JobQueue/);
    const connect = () => Object.assign(new MemoryConnection(), { supports: undefined });
    await using plain = new JobQueue({ backend: { connect } });
    await assert.rejects(site.open(plain), /backend does not support "id"/);
  },
};

/** Registers every test, each with a database of its own. */
export function outboxSuite(
  name: string,
  register: (name: string, run: () => Promise<void>) => void,
  setUp: () => OutboxSite | Promise<OutboxSite>,
): void {
  for (const [title, run] of Object.entries(TESTS)) {
    register(`${name} ${title}`, async () => {
      await using site = await setUp();
      await run(site);
    });
  }
}
