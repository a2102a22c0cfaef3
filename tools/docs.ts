// Builds the searchable HTML reference into docs/api/.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { escapeHtml } from "../string/escape_html.ts";
import { denoPath, ROOT } from "./runtime.ts";
import { mainEntries } from "./structure.ts";

const NAME = "@haversack/util";
const OUTPUT = join(ROOT, "docs/api");

// With the root and the entry of each file, every name would be listed three times.
const topics = mainEntries();

function edit(page: string, change: (html: string) => string): void {
  writeFileSync(join(OUTPUT, page), change(readFileSync(join(OUTPUT, page), "utf8")));
}

/** The first sentence of a module's comment. */
function summaryOf(file: string): string {
  const comment = readFileSync(join(ROOT, file), "utf8").replace(/\n \*|\/\*\*/g, "");
  return escapeHtml(comment.split(/(?<=\.)\s/)[0]!).replace(/`(.*?)`/g, "<code>$1</code>");
}

rmSync(OUTPUT, { recursive: true, force: true });
const options = ["--html", `--name=${NAME}`, `--output=${OUTPUT}`];
execFileSync(denoPath(), ["doc", ...options, ...topics.map(([, file]) => file)], {
  cwd: ROOT,
  stdio: "inherit",
});

// `deno doc` leaves the front page empty, and the package's name out of each page's usage line.
const rows = topics.map(([entry, file]) =>
  `<tr><td><a href="${entry}/index.html">${entry.slice(2)}</a></td><td>${summaryOf(file)}</td></tr>`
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
    edit(page, (html) => html.replace(usage, `from &quot;${NAME}/$1&quot;`));
  }
}
