// The outbox table on PostgreSQL. Each call is one statement, so the relay holds no connection and
// no transaction while it waits for the queue.

import { abortable } from "../../internal/abortable.ts";
import { COLUMNS, foreignTableError, type Settings } from "./outbox.ts";
import type { PostgresClient, Row, Table } from "./types.ts";

const UNDEFINED_TABLE = "42P01";
const UNDEFINED_COLUMN = "42703";

/** The codes with which `CREATE TABLE` fails when another process has just created the table. */
const CREATED_MEANWHILE: readonly unknown[] = ["23505", "42P07", "42710"];

/** Creates the table if it is missing. */
export async function openPostgresTable(pool: PostgresClient, settings: Settings): Promise<Table> {
  const { quoted } = settings;
  await abortable(prepareTable(pool, settings), settings.signal);
  const claim = `
    WITH due AS (
      SELECT seq, octet_length(job) AS size FROM ${quoted}
      WHERE retry_at IS NULL OR retry_at <= now() ORDER BY seq LIMIT $1 FOR UPDATE SKIP LOCKED
    )
    UPDATE ${quoted} SET retry_at = now() + $3 * interval '1 millisecond'
    WHERE seq = ANY (ARRAY(
      SELECT seq FROM (SELECT seq, sum(size) OVER (ORDER BY seq) - size AS before FROM due) AS sizes
      WHERE before < $2
    ))
    RETURNING seq, format, job, extract(epoch FROM clock_timestamp() - added_at) * 1000 AS age`;
  return {
    async claim({ rows, bytes, lease }) {
      const result = await pool.query(claim, [rows, bytes, lease]) as { rows: Row[] };
      // Drivers give large numbers as text.
      return result.rows.map(({ seq, format, job, age }) => (
        { seq: Number(seq), format: Number(format), job, age: Number(age) }
      ));
    },
    async delete(seqs) {
      await pool.query(`DELETE FROM ${quoted} WHERE seq = ANY ($1::bigint[])`, [seqs]);
    },
    async postpone(seqs, error, wait) {
      await pool.query(
        `UPDATE ${quoted} SET error = $2, retry_at = now() + $3 * interval '1 millisecond'
         WHERE seq = ANY ($1::bigint[])`,
        [seqs, error, wait],
      );
    },
  };
}

/** It looks first, so that a role which may not create tables can use one that exists. */
async function prepareTable(pool: PostgresClient, settings: Settings): Promise<void> {
  try {
    await pool.query(`SELECT ${COLUMNS} FROM ${settings.quoted} LIMIT 0`, []);
    return;
  } catch (error) {
    if (Object(error).code === UNDEFINED_COLUMN) throw foreignTableError(settings, error);
    if (Object(error).code !== UNDEFINED_TABLE) throw error;
  }
  try {
    await pool.query(
      `CREATE TABLE ${settings.quoted} (
        seq bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        format integer NOT NULL,
        job text NOT NULL,
        added_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        retry_at timestamptz,
        error text
      )`,
      [],
    );
  } catch (error) {
    if (!CREATED_MEANWHILE.includes(Object(error).code)) throw error;
  }
}
