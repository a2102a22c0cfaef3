import { type Child, startScript } from "./child.ts";

/** Where processes meet: a Redis server through a client library, or a SQLite file. */
export type Place = { library: string; url: string } | { path: string };

/** Starts a process that runs `body` with `cache`, a `SharedCache`, and then exits. */
export function startCacheProcess(place: Place, options: object, body: string): Child {
  const open = "path" in place
    ? `import { sqliteStore } from "@/cache/sqlite.ts";
       const store = sqliteStore({ path: ${JSON.stringify(place.path)}, timeout: 60_000 });`
    : `import { redisStore } from "@/cache/redis.ts";
       import { connect } from "@/tests/support/cache_client.ts";
       const store = redisStore(await connect("${place.library}", "${place.url}"));`;
  const source = `
    import process from "node:process";
    import { SharedCache } from "@/cache/shared_cache.ts";
    ${open}
    const cache = new SharedCache({ store, timeout: 60_000, ...${JSON.stringify(options)} });
    ${body}
    process.stdout.write("", () => process.exit());`;
  return startScript(source, { timeout: 300_000 });
}

/** Has processes miss one key at the same moment, and counts the loads and the distinct answers. */
export async function stampede(
  place: Place,
  { processes, calls }: { processes: number; calls: number },
): Promise<{ loads: number; answers: number }> {
  const body = `
    console.log("ready");
    await new Promise((resolve) => process.stdin.once("data", resolve));
    const load = async () => {
      console.log("load");
      await new Promise((resolve) => setTimeout(resolve, 100));
      return process.pid;
    };
    const values = Array.from({ length: ${calls} }, () => cache.getOrLoad("stampede", load));
    for (const value of new Set(await Promise.all(values))) console.log("answer " + value);`;
  const options = { singleLoad: true, loadTimeout: 300_000 };
  const children = Array.from({ length: processes }, () => startCacheProcess(place, options, body));
  try {
    await Promise.all(children.map((child) => child.printed(/ready/)));
    for (const child of children) child.process.stdin.write("go\n");
    await Promise.all(children.map((child) => child.printed(/answer/)));
    const outcomes = await Promise.all(children.map((child) => child.done));
    const lines = outcomes.flatMap(({ stdout }) => stdout.split("\n"));
    return {
      loads: lines.filter((line) => line === "load").length,
      answers: new Set(lines.filter((line) => line.startsWith("answer"))).size,
    };
  } finally {
    await Promise.all(children.map((child) => child[Symbol.asyncDispose]()));
  }
}
