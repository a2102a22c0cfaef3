// Builds the searchable HTML reference into docs/api/.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { escapeHtml } from "../string/escape_html.ts";
import { describeEntries, PACKAGE } from "./jsdoc.ts";
import { denoPath, ROOT } from "./runtime.ts";
import { mainEntries } from "./structure.ts";

const OUTPUT = join(ROOT, "docs/api");

// With the root and the entry of each file, every name would be listed three times.
const topics = mainEntries();

function edit(page: string, change: (html: string) => string): void {
  writeFileSync(join(OUTPUT, page), change(readFileSync(join(OUTPUT, page), "utf8")));
}

function toHtml(summary: string): string {
  return escapeHtml(summary).replace(/`(.*?)`/g, "<code>$1</code>");
}

rmSync(OUTPUT, { recursive: true, force: true });
const options = ["--html", `--name=${PACKAGE}`, `--output=${OUTPUT}`];
execFileSync(denoPath(), ["doc", ...options, ...topics.map(([, file]) => file)], {
  cwd: ROOT,
  stdio: "inherit",
});

// `deno doc` leaves the front page empty, and the package's name out of each page's usage line.
const rows = describeEntries().map(({ name, summary }) =>
  `<tr><td><a href="./${name}/index.html">${name}</a></td><td>${toHtml(summary)}</td></tr>`
);
edit("index.html", (html) => {
  if (!html.includes("<main></main>")) throw new Error("Cannot find where the topics go");
  return html.replace("<main>", () => `<main class="markdown"><table>${rows.join("")}</table>`);
});
const usage = new RegExp(
  `from &quot;(${topics.map(([entry]) => entry.slice(2)).join("|")})&quot;`,
  "g",
);
for (const page of readdirSync(OUTPUT, { recursive: true, encoding: "utf8" })) {
  if (page.endsWith(".html")) {
    edit(page, (html) => html.replace(usage, `from &quot;${PACKAGE}/$1&quot;`));
  }
}
