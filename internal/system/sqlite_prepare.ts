import { toError } from "../../errors/to_error.ts";

/**
 * Prepares a statement. Deno 2.5 gives one message for every failure to do so, which hides a busy
 * file from its caller. Its `exec` compiles the same text, and does throw SQLite's own error.
 */
export function prepareStatement<Statement>(
  database: { exec?(text: string): unknown; prepare(text: string): Statement },
  text: string,
): Statement {
  for (let attempt = 1;; attempt++) {
    try {
      return database.prepare(text);
    } catch (error) {
      if (toError(error).message !== "failed to prepare statement" || attempt === 100) throw error;
      // If this succeeds, the file was busy a moment ago.
      database.exec?.(`EXPLAIN ${text}`);
    }
  }
}
