import { loadRedis } from "../packages.ts";
import { findSecrets } from "../secrets.ts";
import type { Driver, DriverContext, Server, Store } from "../store.ts";
import type { Client, Cluster, Redis, RedisOptions } from "./ioredis_types.ts";
import { RedisStore } from "./store.ts";

/** Makes a client to the user's server, with these options in the place of the user's. */
type CreateClient = (overrides: RedisOptions) => Client;

const retryStrategy = (attempt: number): number => Math.min(attempt * 50, 1000);

const NODE_OPTIONS = {
  // BullMQ needs its commands to wait out an outage, and some of them block. Callers are timed by
  // the link instead.
  maxRetriesPerRequest: null,
  autoResendUnfulfilledCommands: true,
  commandTimeout: undefined,
  socketTimeout: undefined,
  // These change the form of replies.
  stringNumbers: false,
  replyMapping: undefined,
  // This timer keeps the process alive after `close`, for 2 seconds by default.
  disconnectTimeout: 100,
};

const CLIENT_OPTIONS = { lazyConnect: false, enableOfflineQueue: true };

/** Whether `value` is an ioredis `Redis` or `Cluster`, from any copy of the package. */
export function isRedisClient(value: unknown): value is Redis | Cluster {
  const { defineCommand, duplicate } = Object(value);
  return typeof defineCommand === "function" && typeof duplicate === "function";
}

/** The Redis that a URL, ioredis's options, both, or a client leads to. */
export function redisServer(url: URL | undefined, connection: object = {}): Server {
  const client = isRedisClient(connection) ? connection : undefined;
  const options: RedisOptions = { ...(client?.options ?? connection) };
  const { redisOptions } = options as Cluster["options"];
  const { startupNodes = [] } = Object(client);
  const load = async (): Promise<CreateClient> => {
    if (client) return (overrides) => copyClient(client, overrides);
    const Redis = await loadRedis();
    const tls = tlsOptions(url?.hostname ?? hostOf(options), options, url?.protocol === "rediss:");
    return (overrides) => {
      const merged = { ...options, ...tls, ...CLIENT_OPTIONS, retryStrategy, ...overrides };
      return url ? new Redis(withPassword(url, options), merged) : new Redis(merged);
    };
  };
  return {
    label: client?.isCluster ? "Redis Cluster" : labelOf(url, options),
    client: "ioredis",
    secrets: findSecrets(url, options, redisOptions, ...startupNodes),
    async load() {
      const create = await load();
      return (context) => new RedisDriver(create, context);
    },
  };
}

/** ioredis takes a URL with a user and no password to say that the password is empty. */
function withPassword(url: URL, { password }: RedisOptions): string {
  if (!url.username || url.password || !password) return url.href;
  return Object.assign(new URL(url), { password: encodeURIComponent(password) }).href;
}

function labelOf(
  url: URL | undefined,
  { sentinels, name, path, host, port }: RedisOptions,
): string {
  if (sentinels) return `Redis "${name}" behind Sentinel`;
  return `Redis at ${url?.host ?? path ?? `${host ?? "localhost"}:${port ?? 6379}`}`;
}

/** The host that the options name. Behind Sentinel it changes. */
function hostOf({ sentinels, host }: RedisOptions): string | undefined {
  return sentinels ? undefined : host;
}

/** Node sends no server name unless it is told to, and hosted Redis routes by it. */
function tlsOptions(host: string | undefined, { tls }: RedisOptions, always = false): RedisOptions {
  if (!tls && !always) return {};
  const isName = host && !/^[\d.]+$|:/.test(host);
  return { tls: Object.assign(isName ? { servername: host } : {}, tls) };
}

/** The user's client stays as it is, and theirs to close. */
function copyClient(client: Client, overrides: RedisOptions): Client {
  if (!client.isCluster) {
    const { options } = client as Redis;
    const tls = tlsOptions(hostOf(options), options);
    return (client as Redis).duplicate({ ...tls, ...CLIENT_OPTIONS, retryStrategy, ...overrides });
  }
  // A Cluster learns of a new primary by itself.
  const { reconnectOnError: _, ...forNodes } = overrides;
  const cluster = client as Cluster;
  return cluster.duplicate([], {
    ...CLIENT_OPTIONS,
    clusterRetryStrategy: retryStrategy,
    scaleReads: "master",
    redisOptions: { ...cluster.options.redisOptions, ...forNodes },
  });
}

function disconnect(client: Client): void {
  // Between two attempts to connect, ioredis 5 would never reject the commands that wait, and so
  // BullMQ would keep its timers. An attempt that is cut short does reject them.
  if (client.status === "reconnecting") client.connect().catch(() => {});
  client.disconnect();
}

class RedisDriver implements Driver {
  #create: CreateClient;
  #context: DriverContext;
  #clients: Client[] = [];
  #main: Client;
  #closing = new AbortController();

  constructor(create: CreateClient, context: DriverContext) {
    this.#create = create;
    this.#context = context;
    this.#main = this.#connect();
    this.#main.on("error", context.report);
    this.#main.on("ready", () => {
      if (this.isReady()) context.onReady();
    });
  }

  isReady(): boolean {
    const client = this.#main as Redis;
    // A client that is being cut off can still call itself ready.
    return client.status === "ready" && (client.isCluster || client.stream.writable);
  }

  /** ioredis sends commands again by itself. */
  isOutage(): boolean {
    return false;
  }

  persist<T>(task: () => Promise<T>): Promise<T> {
    return task();
  }

  reconnect = (): void => {
    for (const client of this.#clients) {
      if (client.status === "ready" || client.status === "connect") client.disconnect(true);
    }
  };

  open(): Promise<Store> {
    const context = { ...this.#context, closed: this.#closing.signal, reconnect: this.reconnect };
    return RedisStore.open(this.#main, context);
  }

  close(): void {
    this.#closing.abort();
    for (const client of this.#clients) disconnect(client);
  }

  #connect = (options?: RedisOptions): Client => {
    this.#closing.signal.throwIfAborted();
    const client = this.#create({
      ...NODE_OPTIONS,
      ...(options?.connectionName && { connectionName: options.connectionName }),
      reconnectOnError: (error) => this.#leaveReplica(client, error),
    });
    // BullMQ makes copies for its blocking commands, and cannot close them while Redis is away.
    client.duplicate = this.#connect;
    client.on("error", (error: Error & { command?: { name: string } }) => {
      // Where Redis refuses the URL's database, ioredis would carry on in database 0.
      if (error.command?.name === "select") client.disconnect(true);
    });
    this.#clients.push(client);
    return client;
  };

  /** After a failover the address leads to the new primary, but open connections to the old. */
  #leaveReplica(refused: Client, error: Error): 2 | false {
    if (!error.message.includes("READONLY") || this.#closing.signal.aborted) return false;
    this.#context.report(error);
    // A connection that only reads would never find out.
    for (const client of this.#clients) {
      if (client !== refused && client.status === "ready") client.disconnect(true);
    }
    // To ioredis, this means: reconnect, and send the command again.
    return 2;
  }
}
