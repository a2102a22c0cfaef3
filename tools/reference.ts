// Writes docs/reference.md from the JSDoc. With --check it writes nothing, and fails if the page is
// stale.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { describeEntries, type Entry, type Export } from "./jsdoc.ts";
import { ROOT } from "./runtime.ts";

const PAGE = join(ROOT, "docs/reference.md");

const INTRODUCTION = `<!-- deno-fmt-ignore-file -->
<!-- Generated from the JSDoc by \`deno task reference\`. Do not edit. -->

# Reference

This page lists every export, by topic. Import it from its topic, or from the entry in its row, which loads less. Your editor shows each export's options and examples, and \`deno task docs\` builds them as HTML.`;

function table(heading: string, exports: readonly Export[]): string[] {
  if (exports.length === 0) return [];
  const rows = exports.map(({ name, specifier, summary }) =>
    `| \`${name}\` | \`${specifier}\` | ${summary.replaceAll("|", "\\|")} |`
  );
  return [
    [`| ${heading} | import from | description |`, "| --- | --- | --- |", ...rows].join("\n"),
  ];
}

function section({ name, specifier, summary, exports }: Entry): string[] {
  return [
    `## ${name}`,
    `\`${specifier}\`: ${summary}`,
    ...table("name", exports.filter(({ isType }) => !isType)),
    ...table("type", exports.filter(({ isType }) => isType)),
  ];
}

const entries = describeEntries();
const contents = entries.map(({ name }) => `[${name}](#${name.replaceAll("/", "")})`).join(", ");
const page = `${[INTRODUCTION, contents, ...entries.flatMap(section)].join("\n\n")}\n`;

if (!process.argv.includes("--check")) writeFileSync(PAGE, page);
else if (!existsSync(PAGE) || readFileSync(PAGE, "utf8").replaceAll("\r\n", "\n") !== page) {
  console.error("docs/reference.md is stale: run `deno task reference`");
  process.exitCode = 1;
}
