// Keeps what is slow to load on Deno out of the import of the root. The joined topics reach it
// through the "imports" of package.json, which lead other runtimes to the plain module.
//
// Only built-ins and CommonJS packages can wait for their first use. Some versions of Deno refuse
// to require() an ES module that the program imports too, so uuid is cut down instead.

import { buildSync } from "esbuild";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "rollup";
import { ROOT } from "./runtime.ts";

/** What Deno loads on first use, and the name that it has in the build. */
export const DEFERRED: ReadonlyMap<string, string> = new Map([
  ["node:crypto", "nodeCrypto"],
  ["node:fs", "nodeFs"],
  ["node:fs/promises", "nodeFsPromises"],
  ["node:net", "nodeNet"],
  ["node:stream", "nodeStream"],
  ["node:zlib", "nodeZlib"],
  ["semver/classes/range.js", "semverRange"],
  ["semver/classes/semver.js", "semverVersion"],
  ["sprintf-js", "sprintfJs"],
]);

const ON_FIRST_USE = `function onFirstUse(load) {
  let loaded;
  return new Proxy({}, {
    get(_, name) {
      loaded ??= load();
      return name === "default" ? loaded : loaded[name];
    },
  });
}
`;

/** Turns each use of a deferred import into a member access, such as `nodeFs.openSync`. */
export const redirectImports: Plugin = {
  name: "redirect-imports",
  resolveId(specifier) {
    if (specifier === "uuid") return { id: "#uuid", external: true };
    const name = DEFERRED.get(specifier);
    return name === undefined ? null : { id: `\0${name}`, syntheticNamedExports: name };
  },
  load(id) {
    if (!id.startsWith("\0")) return null;
    const name = id.slice(1);
    return `import { ${name} } from "#deferred/${name}"; export { ${name} };`;
  },
};

function writeDeferred(dist: string): void {
  let forDeno = ON_FIRST_USE;
  for (const [specifier, name] of DEFERRED) {
    const plain = `export * as ${name} from "${specifier}";\n`;
    writeFileSync(join(dist, "node/deferred", `${name}.js`), plain);
    forDeno += `exports.${name} = onFirstUse(() => require("${specifier}"));\n`;
  }
  writeFileSync(join(dist, "deno/deferred.cjs"), forDeno);
}

/** The package's entry loads twenty modules and node:crypto, for UUID versions that are not used. */
function writeUuid(dist: string): void {
  const read = (file: string): string =>
    readFileSync(join(ROOT, "node_modules/uuid", file), "utf8");
  const { version } = JSON.parse(read("package.json"));
  buildSync({
    stdin: { contents: 'export { v1, v4, v7, validate } from "uuid";', resolveDir: ROOT },
    absWorkingDir: ROOT,
    banner: { js: `/*! From uuid ${version}.\n\n${read("LICENSE.md")}*/` },
    outfile: join(dist, "deno/uuid.js"),
    bundle: true,
    format: "esm",
  });
}

/** Writes the files that the "imports" of package.json name. */
export function writeImportTargets(dist: string): void {
  for (const folder of ["deno", "node/deferred"]) {
    mkdirSync(join(dist, folder), { recursive: true });
  }
  writeDeferred(dist);
  writeUuid(dist);
}
