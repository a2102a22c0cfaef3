import { type AddressInfo, createServer } from "node:net";
import process from "node:process";
import { getUnusedPort } from "../../net/get_unused_port.ts";
import { isPortInUse } from "../../net/is_port_in_use.ts";
import { normalizeUrl } from "../../web/normalize_url.ts";
import { callBack } from "./_callback.ts";
import type { ResultCallback } from "./callback_types.ts";

/** Ports and URLs. */
export interface NetUtil {
  /** Gives one spelling of a URL. Text that is no URL stays as it is. Modern: `normalizeUrl`. */
  normalize_url(url: string | URL): string;
  /** The same, where there may be no URL. */
  normalize_url(url: string | URL | null | undefined): string | null;
  /** Gives the id of this process. Modern: `process.pid`. */
  get_pid(): number;
  /** Picks one of `range` (1,000) ports from `min` (2,000) up, free or not. Modern: `randomInt`. */
  random_port(min?: number | null, range?: number | null): number;
  /** Finds a port on which nothing listens. Requires `allow-net`. Modern: `getUnusedPort`. */
  get_unused_port(callback: ResultCallback<number>): void;
  /** Returns a port at once: a free one if the system tells in time, and else a random one. */
  get_unused_port(): number;
  /** Tells whether a port of this machine is taken. Requires `allow-net`. Modern: `isPortInUse`. */
  is_port_in_use(port: number | string, callback: ResultCallback<boolean>): void;
}

/**
 * Ports and URLs. Modern: the `net` and `web` topics.
 *
 * @example
 * ```ts
 * import { NetUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(NetUtil.normalize_url("HTTPS://Shop.Example:443"), "https://shop.example/");
 * ```
 */
export const NetUtil: NetUtil = {
  normalize_url: normalize as NetUtil["normalize_url"],
  get_pid: () => process.pid,
  random_port: randomPort,
  get_unused_port: unusedPort as NetUtil["get_unused_port"],
  is_port_in_use: (port, callback) => callBack(callback, () => isPortInUse(Number(port))),
};

function normalize(url: string | URL | null | undefined): string | null {
  if (url === undefined || url === null) return null;
  try {
    return normalizeUrl(url);
  } catch (error) {
    if (error instanceof RangeError) return String(url);
    throw error;
  }
}

function randomPort(min?: number | null, range?: number | null): number {
  return Number(min ?? 2000) + Math.floor(Math.random() * (range ?? 1000));
}

function unusedPort(callback?: ResultCallback<number>): number | void {
  if (callback) return callBack(callback, () => getUnusedPort());
  // Without a host there is no name to look up, so the port is bound before `listen` returns.
  const server = createServer().on("error", () => {}).listen({ port: 0, exclusive: true });
  const address = server.address() as AddressInfo | null;
  server.close();
  return address?.port ?? randomPort();
}
