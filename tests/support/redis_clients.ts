import { Redis } from "ioredis";
import { createClient } from "redis";

/** A connected client, dropped when its `using` block ends. */
export interface Connection extends Disposable {
  readonly client: Redis | ReturnType<typeof createClient>;
  /** Sends any command. */
  send(command: string, ...args: string[]): Promise<unknown>;
}

/** Connects each supported client library, with its default settings, to a test's own server. */
export const REDIS_CLIENTS: Record<
  string,
  (url: string, options?: { keyPrefix?: string }) => Promise<Connection>
> = {
  async ioredis(url, options) {
    const client = new Redis(url, { ...options, lazyConnect: true }).on("error", () => {});
    await client.connect();
    return {
      client,
      send: (command, ...args) => client.call(command, ...args),
      [Symbol.dispose]: () => client.disconnect(),
    };
  },
  async "node-redis"(url, options) {
    const client = createClient({ ...options, url }).on("error", () => {});
    await client.connect();
    return {
      client: client as Connection["client"],
      send: (...command) => client.sendCommand(command),
      [Symbol.dispose]: () => client.destroy(),
    };
  },
};
