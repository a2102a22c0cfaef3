/**
 * The name and version of the runtime.
 *
 * @module
 */

import process from "node:process";

/** A JavaScript runtime and its version. */
export interface RuntimeVersion {
  /** Which runtime it is. */
  name: "node" | "deno" | "bun";
  /** Its own semantic version, such as `"20.19.0"`. */
  version: string;
}

/**
 * Tells which runtime this is, and its version. On Deno and Bun, `process.version` is only that of
 * the Node release that they imitate.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { runtimeVersion } from "@haversack/util/process";
 * import assert from "node:assert/strict";
 *
 * const { name, version } = runtimeVersion();
 * assert.match(`${name} ${version}`, /^(node|deno|bun) \d+\.\d+\.\d+/);
 * ```
 *
 * @returns The name and the version.
 */
export function runtimeVersion(): RuntimeVersion {
  const { deno, bun, node } = process.versions;
  if (deno) return { name: "deno", version: deno };
  return bun ? { name: "bun", version: bun } : { name: "node", version: node };
}
