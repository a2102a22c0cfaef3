// Installs the optional peers at either end of their ranges in package.json.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { ROOT } from "../runtime.ts";
import { fromNpm } from "./install.ts";

function newestVersion(name: string, range: string): string {
  const listing = execFileSync("npm", ["view", name, "versions", "--json"], { encoding: "utf8" });
  return semver.maxSatisfying<string>(JSON.parse(listing), range)!;
}

/** A folder for `PEERS_DIR`, with the oldest or the newest version that each range allows. */
export function installPeers(end: string): string {
  if (end !== "oldest" && end !== "newest") throw new Error('Peers are "oldest" or "newest"');
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const packages = Object.entries<string>(manifest.peerDependencies).map(([name, range]) =>
    `${name}@${end === "oldest" ? semver.minVersion(range) : newestVersion(name, range)}`
  );
  console.log(`The ${end} peers are ${packages.join(", ")}`);
  return fromNpm(packages.join("+"), ...packages);
}
