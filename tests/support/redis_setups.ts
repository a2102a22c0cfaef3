// Redis as it runs in production: as a Cluster, behind Sentinel, and with TLS.

import { Redis } from "ioredis";
import { waitUntil } from "../../async/wait_until.ts";
import { type Credentials, issueCertificates } from "./certificates.ts";
import { startCommand } from "./child.ts";
import { HOST, onFreePort } from "./free_port.ts";
import { skipWithout } from "./programs.ts";
import { type RedisServer, skip, startRedis } from "./redis.ts";
import { tempDir } from "./temp_dir.ts";

const SLOTS = 16_384;

/** Where a server listens, in the form that ioredis takes. */
export interface Address {
  host: string;
  port: number;
}

/** Sends one command, on a connection of its own. */
export async function tell(
  { port }: { port: number },
  command: string,
  ...args: (string | number)[]
): Promise<unknown> {
  const client = new Redis({ host: HOST, port, enableReadyCheck: false, disconnectTimeout: 0 });
  try {
    return await client.call(command, ...args);
  } finally {
    client.disconnect();
  }
}

/** Waits until the answer to a command matches. */
export async function untilAnswer(
  server: { port: number },
  command: [string, ...string[]],
  pattern: RegExp,
): Promise<void> {
  await waitUntil(async () => pattern.test(`${await tell(server, ...command)}`), { interval: 20 });
}

async function stopAll(servers: readonly AsyncDisposable[]): Promise<void> {
  await Promise.all(servers.map((server) => server[Symbol.asyncDispose]()));
}

/** Starts three primaries that share the slots, and resolves once each of them serves. */
export async function startRedisCluster(): Promise<
  AsyncDisposable & { servers: RedisServer[]; nodes: Address[] }
> {
  const servers: RedisServer[] = [];
  try {
    let first: [port: number, bus: number] | undefined;
    for (let index = 0; index < 3; index++) {
      const { port: bus, server } = await onFreePort((bus) =>
        startRedis({ settings: () => ({ "cluster-enabled": "yes", "cluster-port": bus }) })
      );
      servers.push(server);
      const [from, to] = [index, index + 1].map((third) => Math.floor(third * SLOTS / 3));
      await tell(server, "CLUSTER", "ADDSLOTSRANGE", from!, to! - 1);
      await tell(server, "CLUSTER", "SET-CONFIG-EPOCH", index + 1);
      if (first) await tell(server, "CLUSTER", "MEET", HOST, ...first);
      else first = [server.port, bus];
    }
    for (const server of servers) await untilAnswer(server, ["CLUSTER", "INFO"], /state:ok/);
  } catch (error) {
    await stopAll(servers);
    throw error;
  }
  const nodes = servers.map(({ port }) => ({ host: HOST, port }));
  return { servers, nodes, [Symbol.asyncDispose]: () => stopAll(servers) };
}

/** Starts a Sentinel that watches `primary`. `options` is what ioredis needs to find that. */
export async function startSentinel(primary: RedisServer): Promise<
  AsyncDisposable & { port: number; options: { sentinels: Address[]; name: string } }
> {
  const dir = tempDir();
  const { port, server } = await onFreePort(async (port) => {
    const lines = [
      `bind ${HOST}`,
      `port ${port}`,
      `sentinel monitor main ${HOST} ${primary.port} 1`,
    ];
    const file = dir.write("sentinel.conf", lines.join("\n"));
    const child = startCommand(["redis-server", file, "--sentinel"], { timeout: 600_000 });
    await child.printed(/\+monitor master/);
    return child;
  });
  return {
    port,
    options: { sentinels: [{ host: HOST, port }], name: "main" },
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      dir[Symbol.dispose]();
    },
  };
}

/** The `skip` option of a test that calls {@linkcode startTlsRedis}. */
export const skipTls: false | string = skip || skipWithout("openssl");

/** Starts a server that speaks TLS alone. With `mutual`, clients must show the certificate too. */
export async function startTlsRedis(
  { mutual = false }: { mutual?: boolean } = {},
): Promise<AsyncDisposable & Credentials & { port: number }> {
  const dir = tempDir();
  const credentials = await issueCertificates(dir.path);
  const server = await startRedis({
    settings: (port) => ({
      port: 0,
      "tls-port": port,
      "tls-cert-file": dir.at("localhost.crt"),
      "tls-key-file": dir.at("localhost.key"),
      "tls-ca-cert-file": dir.at("ca.crt"),
      "tls-auth-clients": mutual ? "yes" : "no",
    }),
  });
  return {
    port: server.port,
    ...credentials,
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      dir[Symbol.dispose]();
    },
  };
}
