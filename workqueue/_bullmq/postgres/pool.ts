import { sleep } from "../../../async/sleep.ts";
import { callAbortably } from "../../../internal/abortable.ts";
import { startTimer } from "../../../internal/timer.ts";
import { keepAsking, watchAnswer } from "../silence.ts";
import type { DriverContext } from "../store.ts";
import type { Client, LentPool, Pg, PgPool, PoolClient, Sql } from "./pg_types.ts";

/** A lost connection, a server that starts or stops, is full or has become a standby, a deadlock. */
const PASSING = /^(?:08|57P0[1-3]|53300|25006|40P01|40001)/;

/** `statement_timeout` and `lock_timeout`. A caller is told of these, and a worker tries again. */
const BUSY = /^(?:57014|55P03)$/;

/** How long it may take to get a connection, before a new try. */
const CONNECT_TIMEOUT = 10_000;

/** Connections to PostgreSQL that find BullMQ's tables, and that can all be cut at once. */
export class Pool implements Sql {
  #pool: PgPool;
  #schema: string;
  #report: (error: unknown) => void;
  #clients = new Set<Client>();
  #timeout: number;
  /** The clients that have connected, and whether each is in use. */
  #isInUse = new WeakMap<object, boolean>();
  #outages = new WeakSet<object>();
  #closing = new AbortController();

  constructor(
    { Pool, Client }: Pg,
    config: Record<string, unknown>,
    schema: string,
    { report, timeout }: DriverContext,
  ) {
    const clients = this.#clients;
    class KnownClient extends Client {
      constructor(config?: object) {
        super(config);
        clients.add(this);
        // While a client is in use, the pool does not listen, and its query reports the error.
        this.on("error", () => {});
        this.connection.on("end", () => clients.delete(this));
      }
    }
    this.#schema = schema;
    this.#report = report;
    this.#timeout = timeout;
    this.#pool = new Pool({
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      connectionTimeoutMillis: CONNECT_TIMEOUT,
      ...config,
      // A worker keeps one connection to listen on.
      max: Math.max(Number(config.max ?? 10), 2),
      Client: KnownClient,
    });
    this.#pool.on("error", report);
  }

  /** Whether an error of this pool says that the statement may work later. */
  isOutage(error: unknown): boolean {
    return this.#outages.has(error as object);
  }

  /** Runs one statement. */
  query: Sql["query"] = (text, values) => this.use((sql) => sql.query(text, values));

  /** Runs statements on one connection, which is cut if one has no answer within `timeout`. */
  async use<T>(task: (sql: Sql) => Promise<T>, timeout: number = this.#timeout): Promise<T> {
    const client = await this.#connect();
    this.#isInUse.set(client, true);
    let isBroken = false;
    try {
      return await task({
        query: (text, values) => this.#watch(client, client.query(text, values), timeout),
      });
    } catch (error) {
      isBroken = this.isOutage(error);
      throw error;
    } finally {
      this.#isInUse.set(client, false);
      client.release(isBroken);
    }
  }

  /** Runs statements as one transaction. */
  transaction<T>(task: (sql: Sql) => Promise<T>): Promise<T> {
    return this.use(async (sql) => {
      await sql.query("BEGIN");
      try {
        const result = await task(sql);
        await sql.query("COMMIT");
        return result;
      } catch (error) {
        if (!this.isOutage(error)) await sql.query("ROLLBACK");
        throw error;
      }
    });
  }

  /** Repeats `task` until the outage is over, as a worker needs: it must not drop an outcome. */
  async persist<T>(task: () => Promise<T>): Promise<T> {
    const { signal } = this.#closing;
    for (let attempt = 1;; attempt++) {
      try {
        return await task();
      } catch (error) {
        if (!this.isOutage(error) && !BUSY.test(Object(error).code)) throw error;
        this.#report(error);
        await sleep(Math.min(attempt * 50, 1000), { signal });
      }
    }
  }

  /** This pool as BullMQ takes one, with statements that go to `sql`. It stays ours to close. */
  lend(sql: Sql): LentPool {
    const lent: LentPool = {
      query: sql.query,
      connect: () => this.#connectListener(),
      end: () => Promise.resolve(),
      on: () => lent,
      removeAllListeners: () => lent,
    };
    return lent;
  }

  /** Cuts the connections that run no statement, since they may have gone silent too. */
  dropIdle = (): void => {
    for (const client of this.#clients) if (this.#isInUse.get(client) === false) this.#drop(client);
  };

  /** Cuts every connection, which rejects the statements under way. */
  close(): void {
    // BullMQ knows an outage by this message, and stops quietly.
    this.#closing.abort(new Error("Connection is closed."));
    this.#pool.end().catch(() => {});
    for (const client of this.#clients) {
      client.end().catch(() => {});
      // A frozen server would never close its side.
      startTimer(() => client.connection.stream.destroy(), 100, true);
    }
  }

  /** Cuts a client that does not answer its statement within `timeout`. */
  #watch<T>(client: PoolClient, answer: Promise<T>, timeout: number = this.#timeout): Promise<T> {
    return watchAnswer(answer.catch(this.#classify), timeout, () => {
      this.#drop(client as PoolClient & Client);
      this.dropIdle();
    });
  }

  /** BullMQ keeps this connection to listen on, and would not notice if it went silent. */
  async #connectListener(): Promise<PoolClient> {
    const client = await this.persist(() => this.#connect());
    const query = client.query.bind(client);
    // A client takes one statement at a time.
    let last: Promise<unknown> = Promise.resolve();
    client.query = <Row>(text: string, values?: readonly unknown[]) => {
      const send = (): Promise<{ rows: Row[] }> => this.#watch(client, query<Row>(text, values));
      return last = last.then(send, send);
    };
    keepAsking(() => client.query("SELECT"), this.#timeout, this.#closing.signal);
    return client;
  }

  async #connect(): Promise<PoolClient> {
    // A pool that ends never answers those who wait for a connection.
    const client = await callAbortably(
      () => this.#pool.connect().catch(this.#classify),
      this.#closing.signal,
    );
    if (this.#isInUse.has(client)) return client;
    try {
      // As a start-up option, this would be lost to an `options` in the URL.
      await this.#watch(client, client.query(`SET search_path TO "${this.#schema}"`));
    } catch (error) {
      client.release(true);
      throw error;
    }
    this.#isInUse.set(client, false);
    return client;
  }

  #drop({ connection }: Client): void {
    connection.stream.destroy(new Error(`PostgreSQL did not answer for ${this.#timeout} ms`));
  }

  #classify = (error: unknown): never => {
    // An error that has no severity did not come from the server.
    const { severity, code } = Object(error);
    if (severity === undefined || PASSING.test(code)) this.#outages.add(Object(error));
    throw error;
  };
}
