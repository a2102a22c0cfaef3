// dist/node/: what Node, Deno and Bun load. Node takes about half a millisecond for a module however
// small, so a topic's entry has its stateless files joined into it. A file with state or a public
// class stays one module, and every entry shares it. So do the private classes that it imports,
// whose instances it may pass to other code.

import { posix } from "node:path";
import { rollup } from "rollup";
import { importGraph, reachedFrom } from "../structure.ts";
import {
  BUILT_ENTRIES,
  builtFiles,
  DIST,
  readCode,
  ROLLUP_OPTIONS,
  toBuilt,
  write,
} from "./dist.ts";
import { isStateless } from "./stateless.ts";

/** Small helpers that most shared modules need several of. They load as one module. */
const ASYNC_HELPERS =
  /^internal\/(abortable|async_context|clock|host_module|linked_list|on_abort|rate_window|signal_pool|timer|wait_line|without_login)\.js$/;

function findShared(): Set<string> {
  const stateful = builtFiles(".js")
    .filter((file) => !file.startsWith("compat/"))
    .filter((file) => !isStateless(readCode(file), BUILT_ENTRIES.includes(file)))
    .map((file) => file.replace(/js$/, "ts"));
  const classes = [...reachedFrom(stateful, importGraph({ types: false }))]
    .filter((file) => file.endsWith(".ts") && /^(export )?class /m.test(readCode(toBuilt(file))));
  return new Set([...stateful, ...classes].map(toBuilt));
}

export async function writeRuntimeModules(): Promise<void> {
  const shared = findShared();
  // Rollup takes `file?entry` for a module of its own: the copy that is joined into that entry.
  const idOf = (file: string, entry: string | undefined): string => {
    if (posix.basename(file) === "mod.js") return `${file}?${file}`;
    return entry === undefined || shared.has(file) ? file : `${file}?${entry}`;
  };
  await using bundle = await rollup({
    ...ROLLUP_OPTIONS,
    input: Object.fromEntries(BUILT_ENTRIES.map((file) => [file.slice(0, -3), file])),
    plugins: [{
      name: "join-topics",
      resolveId(name, importer) {
        if (importer === undefined) return idOf(name, undefined);
        if (!name.startsWith(".")) return false;
        const [from, entry] = importer.split("?");
        return idOf(posix.join(from!, "..", name), entry);
      },
      load: (id) => readCode(id.split("?")[0]!),
    }],
  });
  await bundle.write({
    dir: `${DIST}/node`,
    format: "es",
    chunkFileNames: "_shared/[name].js",
    manualChunks: (id) => ASYNC_HELPERS.test(id) ? "async_helpers" : undefined,
    onlyExplicitManualChunks: true,
    hoistTransitiveImports: false,
    minifyInternalExports: false,
  });
  // Spares the runtime the long manifest of the package when it asks each module's type.
  write("node/package.json", '{ "type": "module" }\n');
}
