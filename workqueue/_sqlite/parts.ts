// The statements for what is stored beside a job's row: a long payload, step records, and the
// outcomes of children. SQLite writes a whole row to change any of it, so the row stays small.

import type { JobOutcome } from "../job_backend.ts";
import { encode, idOf, type JobRef, type JobRow, type Scope } from "./schema.ts";

/** The most characters of JSON that stay in the job's row. */
const LONGEST_SHORT_PAYLOAD = 1000;

/** A payload as JSON: `short` for the job's row, or else `long`. */
export function splitPayload(payload: unknown): { short: string | null; long: string | null } {
  const text = encode(payload);
  const isLong = text !== null && text.length > LONGEST_SHORT_PAYLOAD;
  return isLong ? { short: null, long: text } : { short: text, long: null };
}

/** Stores the long payload of a job whose `has_parts` is set. */
export function storeLongPayload({ sql }: Scope, row: number, payload: string): void {
  sql("INSERT INTO job_payloads VALUES (?, ?)").run(row, payload);
}

/** Gives one job the long payload of another, if that has one. */
export function copyLongPayload({ sql }: Scope, from: number, to: number): void {
  sql("INSERT INTO job_payloads SELECT ?, payload FROM job_payloads WHERE row = ?").run(to, from);
}

/** A job's step records, oldest first. */
export function readRecords({ sql }: Scope, row: number): string[] {
  return sql<{ record: string }>("SELECT record FROM job_steps WHERE row = ? ORDER BY turn")
    .all(row).map(({ record }) => record);
}

/** Whether a job has any step record. */
export function hasRecords({ sql }: Scope, row: number): boolean {
  return sql("SELECT 1 FROM job_steps WHERE row = ? LIMIT 1").get(row) !== undefined;
}

/** Adds a step record to a job whose `has_parts` is set. */
export function appendRecord({ sql }: Scope, row: number, record: string): void {
  sql("INSERT INTO job_steps (row, record) VALUES (?, ?)").run(row, record);
}

/** Notes a new child of a job whose `has_parts` is set. */
export function linkChild({ sql }: Scope, row: number, child: JobRef): void {
  sql("INSERT OR REPLACE INTO job_children VALUES (?, ?, ?, NULL)")
    .run(row, child.chosen_id, child.token);
}

/** Stores a child's outcome, as JSON, with its parent. Tells whether that parent is still kept. */
export function setChildOutcome({ sql }: Scope, child: JobRow, outcome: string | null): boolean {
  // The token keeps the child from reaching a later job that has its parent's row.
  return sql(
    "UPDATE job_children SET outcome = ? WHERE row = ? AND child_id = ? AND child_token = ?",
  ).run(outcome, child.parent_row, encode(idOf(child)), child.token).changes > 0;
}

/** See `JobStepStore.children`. */
export function childOutcome(
  { sql }: Scope,
  row: number,
  id: string,
): JobOutcome | "unfinished" | undefined {
  const link = sql<{ outcome: string | null }>(
    "SELECT outcome FROM job_children WHERE row = ? AND child_id = ?",
  ).get(row, encode(id));
  return link && (link.outcome === null ? "unfinished" : JSON.parse(link.outcome));
}

/** The ids of up to `limit` unfinished children. */
export function unfinishedChildren({ sql }: Scope, row: number, limit = -1): string[] {
  return sql<{ child_id: string }>(
    `SELECT child_id FROM job_children INDEXED BY job_children_unfinished
     WHERE row = ? AND outcome IS NULL LIMIT ?`,
  ).all(row, limit).map(({ child_id }) => JSON.parse(child_id));
}

/** Deletes all that is stored beside a job's row. */
export function deleteParts({ sql }: Scope, job: Pick<JobRow, "row" | "has_parts">): void {
  if (!job.has_parts) return;
  for (const table of ["job_payloads", "job_steps", "job_children"]) {
    sql(`DELETE FROM ${table} WHERE row = ?`).run(job.row);
  }
}
