/**
 * Find a free TCP port.
 *
 * @module
 */

import { signalOf } from "../internal/on_abort.ts";
import { addressesFor, bind, inTurn, isTaken } from "./_bind.ts";
import type { PortOptions } from "./is_port_in_use.ts";

const REMEMBERED = 1000;
const ATTEMPTS = 100;

/** Ports that were given out, and that their callers may not have opened yet. */
const recent: number[] = [];

/**
 * Finds a TCP port on which nothing listens. It differs from the last 1,000 ports that this
 * function gave, so several can be fetched before any is used.
 *
 * Another process may still take the port first. A server that can report its own port should
 * listen on port 0 instead.
 *
 * Requires `allow-net`.
 *
 * @example
 * ```ts
 * import { getUnusedPort } from "@haversack/util/net";
 * import assert from "node:assert/strict";
 *
 * const [web, admin] = await Promise.all([getUnusedPort(), getUnusedPort()]);
 * assert.notEqual(web, admin);
 * ```
 *
 * @param options The address on which the port must be free, and a signal.
 * @returns The port.
 * @throws {Error} With the code `EADDRINUSE`, if 100 ports in a row are taken.
 */
export async function getUnusedPort(options: PortOptions = {}): Promise<number> {
  const signal = signalOf("find an unused port", options);
  const addresses = addressesFor("find an unused port", options.host);
  return await inTurn(async () => {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const port = await bind(0, addresses[0]!);
      if (recent.includes(port) || await isTaken(port, addresses)) continue;
      if (recent.push(port) > REMEMBERED) recent.shift();
      return port;
    }
    const message = `Cannot find an unused port: all ${ATTEMPTS} that the system offered are taken`;
    throw Object.assign(new Error(message), { code: "EADDRINUSE" });
  }, signal);
}
