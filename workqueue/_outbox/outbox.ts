// What the outboxes for PostgreSQL and SQLite share.

import { checkBoolean, checkFunction, checkObject, refuse } from "../../internal/check.ts";
import { signalOf } from "../../internal/on_abort.ts";
import { withoutLogin } from "../../internal/without_login.ts";
import { type Intake, intakeOf } from "../_jobs/intake.ts";
import type { JobAddOptions, JobWaitOptions } from "../_jobs/types.ts";
import { encodeJob } from "./format.ts";
import { Relay } from "./relay.ts";
import type { OutboxOptions, Table } from "./types.ts";

/** The action in the errors of the functions that open an outbox. */
export const OPEN = "open an outbox";

/** The action in the errors of `add`. */
export const ADD = "add a job to an outbox";

/** Every column of the table. */
export const COLUMNS = "seq, format, job, added_at, retry_at, error";

/** An outbox's checked arguments. */
export interface Settings {
  intake: Intake;
  name: string;
  /** The table's name, as SQL. */
  quoted: string;
  relay: boolean;
  onError: OutboxOptions["onError"];
  signal: AbortSignal | undefined;
}

/** The parts of an outbox that need no SQL. */
export interface OutboxCore {
  /** Checks a job, captures its `meta`, and gives its id and the text of its `job` column. */
  prepare(name: string, payload: unknown, options?: JobAddOptions): { id: string; job: string };
  close(options?: JobWaitOptions): Promise<void>;
}

/** Checks the arguments that both outboxes take. */
export function toSettings(queue: unknown, options: OutboxOptions, hasSchemas: boolean): Settings {
  const intake = intakeOf(OPEN, queue);
  checkObject(OPEN, "options", withoutLogin(options));
  const signal = signalOf(OPEN, options);
  const { table: name = "job_outbox", relay = true, onError } = options;
  const parts = typeof name === "string" && hasSchemas ? name.split(".") : [name];
  const isIdentifier = (part: unknown): boolean =>
    typeof part === "string" && /^[A-Za-z_]\w{0,62}$/.test(part);
  if (parts.length > 2 || !parts.every(isIdentifier)) {
    refuse(OPEN, "table", 'an identifier such as "job_outbox"', name, "string");
  }
  checkBoolean(OPEN, "relay", relay);
  if (onError !== undefined) checkFunction(OPEN, "onError", onError);
  // Without ids, a backend could not tell a job that is relayed twice.
  intake.check(OPEN, "", undefined, { id: "any" });
  signal?.throwIfAborted();
  const quoted = parts.map((part) => `"${part}"`).join(".");
  return { intake, name, quoted, relay, onError, signal };
}

/** The error for a table that exists, but has other columns. */
export function foreignTableError({ name }: Settings, cause: unknown): Error {
  const why = `table "${name}" lacks one of the columns ${COLUMNS}; choose another "table"`;
  return new Error(`Cannot ${OPEN}: ${why}`, { cause });
}

/** Starts the relay, if there is to be one. */
export function startOutbox(table: Table, settings: Settings): OutboxCore {
  const { intake, onError } = settings;
  const relay = settings.relay ? new Relay(table, settings.name, intake, onError) : undefined;
  let isClosed = false;
  return {
    prepare(name, payload, options = {}) {
      if (isClosed) throw new Error(`Cannot ${ADD}: the outbox is closed`);
      checkObject(ADD, "options", options);
      const request = intake.prepare(ADD, name, payload, options);
      return { id: request.id ??= crypto.randomUUID(), job: encodeJob(request) };
    },
    async close(options = {}) {
      const signal = signalOf("close an outbox", options);
      isClosed = true;
      try {
        await relay?.close(signal);
      } finally {
        table.close?.();
      }
    },
  };
}
