// Builds the searchable HTML reference into docs/api/.

import { execFileSync } from "node:child_process";
import { ENTRIES } from "./files.ts";
import { denoPath, ROOT } from "./runtime.ts";

const options = ["--html", "--name=@haversack/util", "--output=docs/api"];
execFileSync(denoPath(), ["doc", ...options, ...Object.values(ENTRIES)], {
  cwd: ROOT,
  stdio: "inherit",
});
