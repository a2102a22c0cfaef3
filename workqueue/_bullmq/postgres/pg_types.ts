// The part of pg that this backend uses. ../bullmq_types.ts says why it is described here.

/** Something that runs statements. */
export interface Sql {
  query<Row>(text: string, values?: readonly unknown[]): Promise<{ rows: Row[] }>;
}

/** A connection that was taken from a pool. */
export interface PoolClient extends Sql {
  release(destroy?: boolean): void;
}

/** A connection. */
export interface Client {
  readonly ssl: unknown;
  readonly connection: {
    readonly stream: { destroy(error?: Error): unknown };
    on(event: "end", listener: () => void): unknown;
  };
  on(event: "error", listener: (error: Error) => void): unknown;
  end(): Promise<void>;
}

/** A pool of connections. */
export interface PgPool {
  on(event: "error", listener: (error: Error) => void): unknown;
  connect(): Promise<PoolClient>;
  end(): Promise<void>;
}

/** What BullMQ needs of a pool that it is given. */
export interface LentPool extends PgPool, Sql {
  removeAllListeners(): unknown;
}

/** The module. */
export interface Pg {
  Pool: new (config: object) => PgPool;
  Client: new (config?: object) => Client;
}
