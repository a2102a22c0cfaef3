/**
 * The TCP ports of this machine.
 *
 * ```ts
 * import { getUnusedPort, isPortInUse } from "@haversack/util/net";
 * import assert from "node:assert/strict";
 *
 * const port = await getUnusedPort();
 * assert.equal(await isPortInUse(port), false);
 * ```
 *
 * @module
 */

export * from "./get_unused_port.ts";
export * from "./is_port_in_use.ts";
