/**
 * Check whether a TCP port is taken.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { addressesFor, inTurn, isTaken } from "./_bind.ts";

/** Options for {@linkcode isPortInUse} and {@linkcode getUnusedPort}. */
export interface PortOptions {
  /**
   * An address or name of this machine. `"localhost"` stands for both `127.0.0.1` and `::1`.
   * Without it, the wildcard and loopback addresses of IPv4 and IPv6 all count.
   */
  host?: string | undefined;
  /** Rejects the call with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Tells whether a TCP port of this machine is taken. It finds out by listening on the port for a
 * moment, so the program that holds the port sees no connection.
 *
 * Requires `allow-net`.
 *
 * @example
 * ```ts
 * import { getUnusedPort, isPortInUse } from "@haversack/util/net";
 * import assert from "node:assert/strict";
 * import { once } from "node:events";
 * import { createServer } from "node:net";
 *
 * const port = await getUnusedPort();
 * const server = createServer().listen(port, "127.0.0.1");
 * await once(server, "listening");
 * assert.equal(await isPortInUse(port), true);
 * await once(server.close(), "close");
 * ```
 *
 * @param port The port, from 1 to 65535.
 * @param options The address to look at, and a signal.
 * @returns Whether the port is taken.
 * @throws {RangeError} If `port` is not an integer from 1 to 65535.
 * @throws {Error} The system's error, if the port cannot be tried: `EACCES` for a privileged port,
 * or `EADDRNOTAVAIL` for another machine's address.
 */
export async function isPortInUse(port: number, options: PortOptions = {}): Promise<boolean> {
  if (!Number.isInteger(port) || port < 1 || port > 65535) {
    refuse("check a port", "port", "an integer from 1 to 65535", port, "number");
  }
  const signal = signalOf("check a port", options);
  const addresses = addressesFor("check a port", options.host);
  return await inTurn(() => isTaken(port, addresses), signal);
}
