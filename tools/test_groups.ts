// Groups of test files, so that each extra platform runs only what can differ there.

import { projectFiles } from "./files.ts";
import { importGraph, PORTABLE_TOPICS, reachedFrom } from "./structure.ts";

const graph = importGraph({
  files: projectFiles().filter((file) => /_test\.ts$|^tests\/.*\.ts$/.test(file)),
});

function imports(test: string, pattern: RegExp): boolean {
  return [...reachedFrom([test], graph)].some((file) => pattern.test(file));
}

const needsServer = (test: string): boolean => imports(test, /^tests\/support\/(redis|postgres)\./);

const GROUPS: Record<string, (test: string) => boolean> = {
  /** The topics that run everywhere, without their backends and stores. */
  portable: (test) =>
    [...PORTABLE_TOPICS, "internal"].includes(test.split("/")[0]!) &&
    !test.startsWith("internal/system/") && !needsServer(test),
  config: (test) => test.startsWith("config/"),
  /** What depends on the operating system's paths, files, locks and sockets. */
  files: (test) =>
    test.includes("sqlite") ||
    /^(fs|zip|io|internal\/system)\/|^tests\/faults\/(fs|zip|download)_|\/child_test/.test(test),
  /** Every test that uses SQLite, also as one of several stores or backends. */
  sqlite: (test) =>
    !test.includes("bullmq") && (test.includes("sqlite") || imports(test, /^tests\/.*sqlite/)),
  /** The suite that every job backend passes, on Redis and PostgreSQL. */
  "job-suite": (test) => /bullmq.*suite/.test(test),
  /** Every test of jobs on Redis and PostgreSQL, but the quick ones that load their packages. */
  bullmq: (test) =>
    /bullmq|^tests\/faults\/job/.test(test) && needsServer(test) && !test.includes("packages"),
};

/** Tells whether a test file is in one of the groups that a comma-separated list names. */
export function inGroups(list: string): (test: string) => boolean {
  const groups = list.split(",").map((name) => {
    if (Object.hasOwn(GROUPS, name)) return GROUPS[name]!;
    throw new Error(`Unknown group "${name}": choose from ${Object.keys(GROUPS).join(", ")}`);
  });
  return (test) => groups.some((has) => has(test));
}
