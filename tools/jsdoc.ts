// Reads the public JSDoc with `deno doc`, which leaves out the overloads that are marked `@ignore`.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ENTRIES } from "./files.ts";
import { denoPath, ROOT } from "./runtime.ts";
import { mainEntries } from "./structure.ts";

export const PACKAGE = "@haversack/util";

/** An exported name. */
export interface Export {
  name: string;
  /** The smallest entry of its topic that exports it. */
  specifier: string;
  isType: boolean;
  summary: string;
}

/** A topic, or an entry that no topic exports. */
export interface Entry {
  name: string;
  specifier: string;
  summary: string;
  exports: Export[];
}

interface Declaration {
  kind: string;
  declarationKind: string;
  location: { filename: string; line: number };
  jsDoc?: { doc?: string };
  def?: { target?: Declaration["location"] };
}

interface Module {
  module_doc?: { doc?: string };
  symbols: { name: string; declarations: Declaration[] }[];
}

const urlOf = (file: string): string => pathToFileURL(join(ROOT, file)).href;

/** The first sentence of a comment, on one line, with its links as code. */
export function firstSentence(comment: string = ""): string {
  const paragraph = comment.trim().split(/\n\s*\n/)[0]!.replace(/\s+/g, " ")
    .replace(/\{@link\w* ([^}]+)\}/g, "`$1`");
  // A full stop inside code does not end the sentence.
  return /^(?:`[^`]*`|[^`])*?\.(?= |$)/.exec(paragraph)?.[0] ?? paragraph;
}

/** Describes the main entries, in the order of their names. */
export function describeEntries(): Entry[] {
  const entries = mainEntries();
  const json = execFileSync(denoPath(), ["doc", "--json", ...entries.map(([, file]) => file)], {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const modules: Record<string, Module> = JSON.parse(json).nodes;
  const all = Object.values(modules).flatMap(({ symbols }) => symbols)
    .flatMap(({ declarations }) => declarations).filter(({ kind }) => kind !== "reference");
  // A name that several entries export is described under only one of them.
  const resolve = (declaration: Declaration): Declaration => {
    const target = declaration.kind === "reference" && declaration.def?.target;
    const isTarget = ({ location }: Declaration): boolean =>
      !!target && location.filename === target.filename && location.line === target.line;
    return (target && all.find(isTarget)) || declaration;
  };

  return entries.map(([entry, file]) => {
    const { module_doc, symbols } = modules[urlOf(file)]!;
    const exports = symbols
      .filter(({ declarations }) => declarations[0]?.declarationKind === "export")
      .map(({ name, declarations }) => describeExport(entry, name, declarations.map(resolve)))
      .sort((a, b) => a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1);
    const summary = firstSentence(module_doc?.doc);
    return { name: entry.slice(2), specifier: PACKAGE + entry.slice(1), summary, exports };
  });
}

function describeExport(topic: string, name: string, declarations: Declaration[]): Export {
  const [own = topic] =
    Object.entries(ENTRIES).find(([entry, file]) =>
      entry.startsWith(`${topic}/`) && urlOf(file) === declarations[0]!.location.filename
    ) ?? [];
  const values = declarations.filter(({ kind }) => kind !== "interface" && kind !== "typeAlias");
  const comment = [...values, ...declarations].find(({ jsDoc }) => jsDoc?.doc)?.jsDoc?.doc;
  const specifier = PACKAGE + own.slice(1);
  return { name, specifier, isType: values.length === 0, summary: firstSentence(comment) };
}
