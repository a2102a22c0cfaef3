// Loads the optional peers.
//
// JSR has no optional peers: it installs every package whose import it can see, even for a type.
// `as string` hides an import from it, and Deno resolves the name through the user's own import map.
// Compiling removes the cast, so bundlers see a literal import. The `try` around it tells them to
// build without the package if it is missing.

import { toError } from "../../errors/to_error.ts";
import { wrapError } from "../../errors/wrap_error.ts";
import type { Bullmq } from "./bullmq_types.ts";
import type { Pg } from "./postgres/pg_types.ts";
import type { RedisClass } from "./redis/ioredis_types.ts";
import type { Server } from "./store.ts";

/** Loads BullMQ, for use with `client`. */
export async function loadBullmq(client: Server["client"]): Promise<Bullmq> {
  try {
    return await import("bullmq" as string);
  } catch (error) {
    throw notLoaded(client, error);
  }
}

/** Loads the client for Redis. */
export async function loadRedis(): Promise<RedisClass> {
  try {
    return (await import("ioredis" as string)).Redis;
  } catch (error) {
    throw notLoaded("ioredis", error);
  }
}

/** Loads the client for PostgreSQL. */
export async function loadPg(): Promise<Pg> {
  try {
    return (await import("pg" as string)).default;
  } catch (error) {
    throw notLoaded("pg", error);
  }
}

function notLoaded(client: Server["client"], error: unknown): unknown {
  // Deno's error for a missing permission says what to do, and installing would not help.
  if (toError(error).name === "NotCapable") return error;
  return wrapError(
    `Cannot load the BullMQ backend, which needs "npm install bullmq ${client}" ` +
      `(or "deno add npm:bullmq npm:${client}")`,
    error,
  );
}
