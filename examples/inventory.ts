// Finds the duplicate files in a folder, by default the installed dependencies.
//
//   npm start -- [folder] [--top 10] [--json report.json]
//   npm start -- --help

import { lstat } from "node:fs/promises";
import { relative, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import {
  formatBytes,
  formatDuration,
  groupBy,
  hashFile,
  loadConfig,
  sortBy,
  Stopwatch,
  sumBy,
  throttle,
  toError,
  unique,
  walk,
  WorkQueue,
  writeJson,
} from "../mod.ts"; // In your project: "@haversack/util"

interface HashedFile {
  path: string;
  size: number;
  hash: string;
  inode: string;
}

/** File names can hold control characters, which a terminal would obey. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, "?");

const drawProgress = throttle((done: number, total: number): void => {
  const bar = "█".repeat(Math.round(done / total * 30)).padEnd(30, "░");
  if (process.stderr.isTTY) process.stderr.write(`\r${bar} ${done}/${total}`);
}, 50);

function clearProgress(): void {
  drawProgress.cancel();
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
}

async function hashAll(
  folder: string,
  concurrency: number,
): Promise<{ files: HashedFile[]; unreadable: string[] }> {
  const files: HashedFile[] = [];
  const unreadable: string[] = [];
  const onError = (error: Error, path: string): void => {
    clearProgress();
    console.error(printable(`Skipped: ${error.message}`));
    unreadable.push(relative(folder, path));
  };
  const queue = new WorkQueue({ concurrency });
  let [done, total] = [0, 0];
  for await (const path of walk(folder, { type: "file", onError })) {
    total++;
    queue
      .add(async (signal) => {
        const stats = await lstat(path, { bigint: true });
        if (stats.isSymbolicLink()) return;
        const hash = await hashFile(path, { signal });
        const inode = `${stats.dev}:${stats.ino}`;
        files.push({ path: relative(folder, path), size: Number(stats.size), hash, inode });
      })
      .catch((error) => onError(toError(error), path))
      .finally(() => drawProgress(++done, total));
    await queue.onPendingBelow(10_000);
  }
  await queue.onIdle();
  return { files, unreadable };
}

async function main(): Promise<void> {
  const stopwatch = new Stopwatch();
  const { value: settings, positionals: [given, extra], help } = loadConfig({
    usage: "Usage: npm start -- [folder] [flags]\n\n" +
      "Finds the duplicate files in a folder, by default the installed dependencies.",
    defaults: { top: 10, concurrency: 16, json: "", help: false },
    descriptions: {
      top: "How many groups of duplicates to list",
      concurrency: "How many files to read at once",
      json: "A file to write the whole report to",
      help: "Show this text",
    },
    aliases: { n: "top", h: "help" },
    strict: true,
    envPrefix: "INVENTORY",
    dir: false,
  });
  if (settings.help) return console.log(help());
  if (extra !== undefined) throw new Error(`Expected one folder, got also "${extra}"`);
  // npm and Deno run a task in the project's root, and say where the user was.
  const cwd = process.env.INIT_CWD ?? ".";
  const folder = resolve(cwd, given ?? fileURLToPath(new URL("../node_modules", import.meta.url)));

  const { files, unreadable } = await hashAll(folder, settings.concurrency);
  // Hard links to one file waste nothing.
  const copies = groupBy(unique(sortBy(files, "path"), "inode"), "hash");
  const duplicates = [...copies.values()]
    .map((same) => ({
      wasted: same[0]!.size * (same.length - 1),
      paths: same.map(({ path }) => path),
    }))
    .filter(({ wasted }) => wasted > 0);
  const groups = sortBy(duplicates, "wasted", { descending: true });
  const wasted = sumBy(groups, "wasted");

  clearProgress();
  for (const { wasted, paths } of groups.slice(0, settings.top)) {
    console.log(`${formatBytes(wasted)} wasted by ${paths.length} copies`);
    for (const path of paths.slice(0, 3)) console.log(`  ${printable(path)}`);
    if (paths.length > 3) console.log(`  and ${paths.length - 3} more`);
  }
  console.log(
    `${files.length} files of ${formatBytes(sumBy(files, "size"))}: ${
      formatBytes(wasted)
    } wasted ` +
      `in ${groups.length} groups of duplicates. Took ${formatDuration(stopwatch.elapsed)}.`,
  );
  if (settings.json) {
    await writeJson(resolve(cwd, settings.json), {
      folder,
      files: files.length,
      wasted,
      groups,
      unreadable,
    });
  }
}

main().catch((error) => {
  console.error(printable(`inventory: ${toError(error).message}`));
  process.exitCode = 1;
});
