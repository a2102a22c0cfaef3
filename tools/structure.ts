// The rules on who may import what.

import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ENTRIES, libraryFiles } from "./files.ts";
import { ROOT } from "./runtime.ts";

/** The topics that have no `node:` import, and run in browsers. */
export const PORTABLE_TOPICS: readonly string[] =
  ("array async cache color compare date encoding " +
    "errors function json l10n log number object random semver string uuid web workqueue").split(
      " ",
    );

export const SYSTEM_TOPICS: readonly string[] = "config fs io mime net process zip".split(" ");

/** What each file imports: paths from the root, or the specifiers of packages and built-ins. */
export type Graph = ReadonlyMap<string, readonly string[]>;

const IMPORT =
  /^(?:import|export)\b[^;=]*?\bfrom\s+"([^"]+)"|^import "([^"]+)"|\bimport\("([^"]+)"/gm;

/** Reads the imports of files, by default of the published ones and with the imports of types. */
export function importGraph(
  { types = true, files = libraryFiles() }: { types?: boolean; files?: readonly string[] } = {},
): Graph {
  return new Map(
    files.map((file) => {
      const code = readFileSync(join(ROOT, file), "utf8").replace(
        /^\s*(\/\/|\/?\*[ *\n]).*$/gm,
        "",
      );
      const imports = [...code.matchAll(IMPORT)]
        .filter(([text]) => types || !/^\w+ type /.test(text))
        .map((match) => (match[1] ?? match[2] ?? match[3])!)
        .map((name) => name.startsWith(".") ? posix.join(file, "..", name) : name);
      return [file, imports];
    }),
  );
}

/** The files `from`, and all that they import, directly or not. */
export function reachedFrom(from: readonly string[], graph: Graph): Set<string> {
  const reached = new Set(from);
  for (const file of reached) for (const next of graph.get(file) ?? []) reached.add(next);
  return reached;
}

/** The source files of the entries that load a `node:` module, the drop-ins aside. */
export function systemEntries(): string[] {
  const graph = importGraph({ types: false });
  return Object.values(ENTRIES).map((file) => file.slice(2)).filter((file) =>
    !file.startsWith("compat/") &&
    [...reachedFrom([file], graph)].some((name) => name.startsWith("node:"))
  );
}

/** The entries but the root that no `mod.ts` re-exports: topics, backends, formats and drop-ins. */
export function mainEntries(): [entry: string, file: string][] {
  const parts = [...importGraph()].filter(([file]) => /^\w+\/mod\.ts$/.test(file))
    .flatMap(([, imports]) => imports);
  return Object.entries(ENTRIES)
    .filter(([entry, file]) => entry !== "." && !parts.includes(file.slice(2)));
}

const SYSTEM_LAYER = 2;

/** A file may import from its own layer and those below. */
function layerOf(file: string): number {
  const topic = file.split("/")[0]!;
  if (file.startsWith("node:") || file.startsWith("internal/system/")) return SYSTEM_LAYER;
  // The SQLite backend and store, which their topics' `mod.ts` leave out.
  if (/\/_?sqlite[/._]/.test(file)) return SYSTEM_LAYER;
  if (topic === "internal" || topic === "errors") return 0;
  if (PORTABLE_TOPICS.includes(topic)) return 1;
  if (SYSTEM_TOPICS.includes(topic)) return SYSTEM_LAYER;
  return topic === "compat" || file === "mod.ts" ? 3 : Infinity;
}

function objection(from: string, to: string, packages: readonly string[]): string | undefined {
  if (!to.endsWith(".ts") && !to.startsWith("node:")) {
    const isForCompat = to === "seedrandom" || to === "sprintf-js";
    if (isForCompat && !from.startsWith("compat/")) return "is for compat alone";
    const isListed = packages.some((name) => `${to}/`.startsWith(`${name}/`));
    return isListed ? undefined : "is not a dependency";
  }
  if (layerOf(to) > layerOf(from)) return "is in a higher layer";
  // `internal/system` is in the system layer for its `node:` imports, but it is below every topic.
  if (from.startsWith("internal/") && !/^(?:internal\/|errors\/|node:)/.test(to)) {
    return "is in a topic";
  }
  const isOwn = from === "mod.ts" || from.split("/")[0] === to.split("/")[0];
  return !isOwn && /\/(_|mod\.ts$)/.test(to) ? "is private to its topic" : undefined;
}

/** Describes each import that breaks a rule. */
export function wrongImports(graph: Graph): string[] {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  return [...graph].flatMap(([from, imports]) =>
    imports.flatMap((to) => {
      const reason = objection(from, to, packages);
      return reason ? [`${from} imports ${to}, which ${reason}`] : [];
    })
  );
}

/** Gives the first circle of imports, if there is one. */
export function findCycle(graph: Graph): string[] | undefined {
  const cleared = new Set<string>();
  const search = (node: string, trail: string[]): string[] | undefined => {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    for (const next of graph.get(node) ?? []) {
      const cycle = search(next, [...trail, node]);
      if (cycle) return cycle;
    }
    cleared.add(node);
  };
  for (const node of graph.keys()) {
    const cycle = search(node, []);
    if (cycle) return cycle;
  }
}
