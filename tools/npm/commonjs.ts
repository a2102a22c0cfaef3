// dist/cjs/: for the tools that cannot load an ES module, such as Jest, and for TypeScript's
// `module: node16`. No supported runtime loads it.

import { join, posix, relative } from "node:path";
import { rollup } from "rollup";
import { convert } from "./converted.ts";
import {
  BUILT_ENTRIES,
  builtFiles,
  DIST,
  read,
  readCode,
  ROLLUP_OPTIONS,
  specifierOf,
  write,
} from "./dist.ts";

/** The dependencies that are ES modules alone. */
const NEEDS_CONVERSION = /^(file-type|mime|uuid)(\/|$)/;

/** The entry that `require()` gives as a function, through an export named "module.exports". */
const CALLABLE = "compat/simple_guts/mod";

function convertedFile(specifier: string): string {
  return `converted/${specifier.replace(/(\.js)?$/, ".js")}`;
}

async function writeCode(): Promise<void> {
  const converted = new Set<string>();
  await using bundle = await rollup({
    ...ROLLUP_OPTIONS,
    input: BUILT_ENTRIES.map((file) => join(DIST, file)),
    plugins: [{
      name: "converted-dependencies",
      resolveId(name, importer) {
        if (importer === undefined || name.startsWith(".")) return null;
        if (!NEEDS_CONVERSION.test(name)) return false;
        converted.add(name);
        const from = relative(DIST, importer).replaceAll("\\", "/");
        return { id: specifierOf(from, convertedFile(name)), external: true };
      },
      load: (path) => readCode(relative(DIST, path)),
    }],
  });
  await bundle.write({
    dir: join(DIST, "cjs"),
    format: "cjs",
    exports: "named",
    interop: "auto",
    preserveModules: true,
    preserveModulesRoot: DIST,
    dynamicImportInCjs: false,
    generatedCode: "es2015",
  });
  for (const name of converted) convert(name, "cjs", posix.join("cjs", convertedFile(name)));
}

function makeCallable(): void {
  write(`cjs/${CALLABLE}.js`, `${read(`cjs/${CALLABLE}.js`)}module.exports = exports.default;\n`);
  const imports = [
    ...read(`${CALLABLE}.d.ts`).matchAll(/export (type \{([^}]*)\} from "[^"]*";)/g),
  ];
  write(
    `cjs/${CALLABLE}.d.ts`,
    [
      ...imports.map(([, clause]) => `import ${clause}`),
      "declare function createGuts(config?: GutsConfig | null): Guts;",
      `declare namespace createGuts { export type {${imports.map(([, , names]) => names)}}; }`,
      "export = createGuts;\n",
    ].join("\n"),
  );
}

export async function writeCommonJs(): Promise<void> {
  await writeCode();
  for (const file of builtFiles(".d.ts")) write(`cjs/${file}`, read(file));
  makeCallable();
  write("cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
}
