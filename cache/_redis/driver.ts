// The differences between ioredis and node-redis. The shapes here go beyond the public client
// types, which must stay small enough for a stand-in, so each extra part is looked for before use.

import { sortBy } from "../../array/sort_by.ts";
import { refuse } from "../../internal/check.ts";
import { inKeyOrder } from "./key_order.ts";
import type { Run } from "./scripts.ts";

/** A second connection, which only listens. It does not keep the process alive. */
export interface Listener {
  /** Connects and subscribes. */
  start(patterns: string[], onMessage: (channel: string, message: string) => void): Promise<void>;
  close(): void;
}

/** What the store needs of a client. */
export interface Driver {
  readonly run: Run;
  /** Whether keys may be on different servers, so that a script can take only one. */
  readonly isCluster: boolean;
  /** Whether commands go to several connections, so that a script must declare what it reads. */
  readonly isPool: boolean;
  /** Whether a plain `GET` may be answered ahead of a write that was sent before it. */
  readonly getOvertakes: boolean;
  /** Each server that holds keys, in a fixed order. */
  servers(): Promise<Run[]>;
  /** Missing where the client cannot open a second connection. */
  readonly listen: ((onLost: (error?: unknown) => void) => Listener) | undefined;
}

interface Emitter {
  on(event: string, listener: (...args: never[]) => void): unknown;
}

interface IoRedis extends Emitter {
  eval(script: string, keyCount: number, ...rest: string[]): Promise<unknown>;
  isCluster?: boolean;
  status?: string;
  options?: { host?: string; port?: number };
  stream?: { unref?(): void };
  nodes(role: string): IoRedis[];
  duplicate?(...overrides: unknown[]): IoRedis;
  connect(): Promise<unknown>;
  psubscribe(...patterns: string[]): Promise<unknown>;
  disconnect(): void;
}

interface NodeRedis extends Emitter {
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  isOpen?: boolean;
  clientSideCache?: unknown;
  masters?: { address: string }[];
  nodeClient(node: unknown): NodeRedis | Promise<NodeRedis>;
  duplicate?(overrides?: unknown): NodeRedis;
  connect(): Promise<unknown>;
  pSubscribe(patterns: string[], hear: (message: string, channel: string) => void): Promise<void>;
  unref?(): void;
  destroy?(): unknown;
  disconnect(): unknown;
}

/** After any of these a message may have been missed. The last three come from clusters. */
const LOSSES = ["error", "close", "end", "reconnecting", "-node", "node error", "node-error"];

/** Checks a client, and adapts it. */
export function driverOf(client: unknown): Driver {
  const action = "create a Redis store";
  const parts = Object(client) as Record<string, unknown> & { options?: { legacyMode?: boolean } };
  if (typeof (parts.pSetEx ?? parts.psetex) !== "function") {
    refuse(action, "client", "an ioredis or node-redis client", client);
  }
  // These have the commands of a client, but not what tells of its connection.
  const isQueue = ("PSETEX" in parts && !("isOpen" in parts)) ||
    ("isCluster" in parts && !("status" in parts));
  if (isQueue || parts.options?.legacyMode) {
    const expected = "one that returns promises, not legacy(), multi() or pipeline()";
    refuse(action, "client", expected, client);
  }
  return "pSetEx" in parts
    ? nodeRedisDriver(client as NodeRedis)
    : ioRedisDriver(client as IoRedis);
}

function ioRedisDriver(client: IoRedis): Driver {
  const runOn = (server: IoRedis): Run => (script, keys, args) =>
    server.eval(script, keys.length, ...keys, ...args);
  const addressOf = ({ options }: IoRedis): string => `${options?.host}:${options?.port}`;
  const isCluster = client.isCluster === true;
  const listen = (onLost: () => void): Listener => {
    const once = { lazyConnect: true, enableOfflineQueue: true };
    const copy = isCluster
      ? client.duplicate!([], { ...once, clusterRetryStrategy: () => null })
      : client.duplicate!({ ...once, retryStrategy: () => null, disconnectTimeout: 0 });
    for (const event of LOSSES) copy.on(event, onLost);
    copy.on("connect", () => copy.stream?.unref?.());
    return {
      async start(patterns, onMessage) {
        copy.on("pmessage", (_pattern, channel, message) => onMessage(channel, message));
        await copy.connect();
        await copy.psubscribe(...patterns);
      },
      close: () => copy.disconnect(),
    };
  };
  return {
    run: runOn(client),
    isCluster,
    isPool: false,
    getOvertakes: false,
    servers: () =>
      Promise.resolve(sortBy(isCluster ? client.nodes("master") : [client], addressOf).map(runOn)),
    listen: client.duplicate && listen,
  };
}

function nodeRedisDriver(client: NodeRedis): Driver {
  const runOn = (server: NodeRedis): Run => (script, keys, args) =>
    server.eval(script, { keys, arguments: args });
  const isCluster = "masters" in client;
  const isPool = "totalClients" in client;
  const listen = (onLost: () => void): Listener => {
    const copy = client.duplicate!({ clientSideCache: undefined });
    let isClosed = false;
    const close = (): void => {
      isClosed = true;
      // It throws or rejects where the connection has ended already.
      new Promise((resolve) => resolve(copy.destroy ? copy.destroy() : copy.disconnect()))
        .catch(() => {});
    };
    for (const event of LOSSES) copy.on(event, onLost);
    copy.unref?.();
    return {
      async start(patterns, onMessage) {
        await copy.connect();
        if (isClosed) return close();
        await copy.pSubscribe(patterns, (message, channel) => onMessage(channel, message));
      },
      close,
    };
  };
  return {
    run: isPool ? inKeyOrder(runOn(client)) : runOn(client),
    isCluster,
    isPool,
    getOvertakes: isPool || Boolean(client.clientSideCache),
    async servers() {
      if (!isCluster) return [runOn(client)];
      const masters = sortBy(client.masters!, ({ address }) => address);
      return (await Promise.all(masters.map((node) => client.nodeClient(node)))).map(runOn);
    },
    listen: client.duplicate && listen,
  };
}

/** A client may be set to give bytes in place of text. */
export function toText(reply: unknown): string | undefined {
  if (reply instanceof Uint8Array) return new TextDecoder().decode(reply);
  return typeof reply === "string" ? reply : undefined;
}
