// Describes the public API of the build in dist/, one line per signature or member.
// Run directly, it adds the new lines to the snapshot. It never removes one: that takes an edit by
// hand, which a reviewer sees.

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import type TypeScript from "../tests/runtimes/node_modules/typescript/lib/typescript.d.ts";
import { ENTRIES } from "./files.ts";
import { ROOT } from "./runtime.ts";
import { mainEntries } from "./structure.ts";

const ts: typeof TypeScript = createRequire(join(ROOT, "tests/runtimes/"))("typescript");
const printer = ts.createPrinter({ removeComments: true });

const SNAPSHOT = join(ROOT, "tests/release/testdata/api.txt");

function print(node: TypeScript.Node): string {
  return printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^(export |default |declare )+|;$/g, "").replace(/\s+/g, " ");
}

function describe(name: string, node: TypeScript.Node, checker: TypeScript.TypeChecker): string[] {
  if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) {
    const parameters = node.typeParameters ? `<${node.typeParameters.map(print).join(", ")}>` : "";
    const kind = ts.isClassDeclaration(node) ? "class" : "interface";
    return [
      [
        kind,
        name + parameters,
        ...node.heritageClauses?.map((clause) => print(clause).trim()) ?? [],
      ].join(" "),
      ...[...node.members].map(print).filter((member) => !/^(private |#)/.test(member))
        .map((member) => `${name}: ${member}`),
    ];
  }
  if (ts.isVariableDeclaration(node) && node.type && ts.isTypeLiteralNode(node.type)) {
    return [`const ${name}`, ...node.type.members.map((member) => `${name}: ${print(member)}`)];
  }
  if (ts.isVariableDeclaration(node) || ts.isExportAssignment(node) || ts.isSourceFile(node)) {
    // The members of a compat holder, whose type has a name of its own.
    const members = checker.getTypeAtLocation(node).getProperties()
      .filter((member) => member.declarations?.[0]?.getSourceFile().fileName.includes("/dist/"));
    return [
      ts.isVariableDeclaration(node) ? `const ${name}${print(node).replace(/^\w+/, "")}` : name,
      ...members.map((member) => `${name}.${member.name}`),
    ];
  }
  return [print(node)];
}

/** The lines that describe the build. */
export function describeApi(): string[] {
  const files = Object.entries(ENTRIES)
    .map(([entry, file]) => [entry, join(ROOT, "dist", file.replace(/ts$/, "d.ts"))] as const);
  const program = ts.createProgram(files.map(([, file]) => file), {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
  });
  const checker = program.getTypeChecker();
  const main = new Map(mainEntries());
  const lines = files.flatMap(([entry, file]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
      .flatMap((symbol) => {
        // A topic spells out what the root, and the entries of its files, export too.
        if (!main.has(entry)) return [symbol.name];
        const target = symbol.flags & ts.SymbolFlags.Alias
          ? checker.getAliasedSymbol(symbol)
          : symbol;
        const described = target.declarations!.flatMap((node) =>
          describe(symbol.name, node, checker)
        );
        return symbol.name === target.name ? described : [`export ${symbol.name}`, ...described];
      })
      .map((line) => `${entry}  ${line}`)
  );
  return [...new Set(lines)].sort();
}

/** The lines of every release so far. */
export function readSnapshot(): string[] {
  return readFileSync(SNAPSHOT, "utf8").split("\n").filter(Boolean);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(
    SNAPSHOT,
    [...new Set([...readSnapshot(), ...describeApi()])].sort().join("\n") + "\n",
  );
}
