// The table in which a benchmark prints its figures beside their limits.

import process from "node:process";

/** Starts a table. */
export function printHeader(title: string): void {
  console.log(`\n| ${title} | found | limit |\n| --- | --- | --- |`);
}

/** Prints a row. A limit that does not hold makes the process exit with 1. */
export function printRow(what: string, found: string, limit = "", holds = true): void {
  console.log(`| ${what} | ${found} | ${limit}${holds ? "" : " (missed)"} |`);
  if (!holds) process.exitCode = 1;
}

/** The milliseconds that `task` takes. */
export async function elapsed(task: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}
