// Builds the searchable HTML reference into docs/api/.

import { execFileSync } from "node:child_process";
import { ENTRIES } from "./files.ts";
import { denoPath, ROOT } from "./runtime.ts";

// With the root, every name would be listed twice, and the front page would show no topics.
const topics = Object.values(ENTRIES).filter((file) => file !== ENTRIES["."]);
const options = ["--html", "--name=@haversack/util", "--output=docs/api"];
execFileSync(denoPath(), ["doc", ...options, ...topics], {
  cwd: ROOT,
  stdio: "inherit",
});
