import process from "node:process";
import { test } from "node:test";
import { noteSkip } from "./programs.ts";

/** The part of `node:sqlite` with which tests look into a file. */
export interface RawDatabase extends Disposable {
  exec(text: string): void;
  prepare(text: string): {
    run(...values: unknown[]): unknown;
    get(...values: unknown[]): Record<string, unknown> | undefined;
    all(...values: unknown[]): Record<string, unknown>[];
  };
}

const sqlite = process.getBuiltinModule("node:sqlite") as
  | { DatabaseSync: new (path: string) => Omit<RawDatabase, symbol> & { close(): void } }
  | undefined;

/** Whether this runtime has `node:sqlite`. Node 20 does not. */
export const hasSqlite: boolean = sqlite !== undefined;

/** What the error says on a runtime that lacks it. */
export const NO_SQLITE: RegExp = /has no "node:sqlite", which comes with Node 22\.13 or later/;

/**
 * Registers a test that needs `node:sqlite`. Without it the test is skipped, but in CI, which may
 * skip nothing and also runs the runtimes that have it, the test is left out.
 */
export function sqliteTest(
  name: string,
  run: () => void | Promise<void>,
  options: { skip?: string | false } = {},
): void {
  if (hasSqlite) test(name, options, run);
  else if (!process.env.CI) test(name, { skip: noteSkip("this runtime has no node:sqlite") }, run);
}

/** Opens a file as any other program would, until its `using` block ends. */
export function openRaw(path: string): RawDatabase {
  const database = new sqlite!.DatabaseSync(path);
  database.exec("PRAGMA busy_timeout = 60000");
  return {
    exec: (text) => database.exec(text),
    prepare: (text) => database.prepare(text),
    [Symbol.dispose]: () => database.close(),
  };
}
