// The part of ioredis that this backend uses. ../bullmq_types.ts says why it is described here.

/** The options that are read or replaced. All others are passed on. */
export interface RedisOptions {
  host?: string | undefined;
  port?: number | undefined;
  path?: string | undefined;
  password?: string | undefined;
  name?: string | undefined;
  sentinels?: object[] | undefined;
  tls?: unknown;
  connectionName?: string | undefined;
  reconnectOnError?: ((error: Error) => boolean | 1 | 2) | null | undefined;
}

/** An entry of a stream. */
export type StreamEntry = [id: string, fields: string[]];

/** What a `Redis` and a `Cluster` have in common. */
export interface Client {
  readonly isCluster: boolean;
  readonly status: string;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "ready", listener: () => void): unknown;
  connect(): Promise<void>;
  disconnect(reconnect?: boolean): void;
  duplicate(): Client;
  defineCommand(name: string, script: { numberOfKeys: number; lua: string }): void;
  xrevrange(key: string, from: string, to: string, _: "COUNT", n: number): Promise<StreamEntry[]>;
  xtrim(key: string, _: "MINID", id: string): Promise<number>;
  xread(
    ...args: ["COUNT", number, "BLOCK", number, "STREAMS", string, string]
  ): Promise<[key: string, entries: StreamEntry[]][] | null>;
}

/** A client of one server. */
export interface Redis extends Client {
  readonly options: RedisOptions;
  readonly stream: { readonly writable: boolean };
  duplicate(overrides?: object): Redis;
}

/** A client of a Cluster. */
export interface Cluster extends Client {
  readonly options: { redisOptions?: object | undefined };
  duplicate(nodes?: never[], overrides?: object): Cluster;
}

/** The class `Redis`. */
export interface RedisClass {
  new (url: string, options: object): Redis;
  new (options: object): Redis;
}
