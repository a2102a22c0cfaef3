// Runs Node for Windows under Wine.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, mkdtempSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { releasedFile, RELEASES, skipWithoutRelease } from "../../tests/support/released.ts";
import { projectFiles } from "../files.ts";
import { ROOT } from "../runtime.ts";
import { compile } from "../ts_hooks.mjs";
import { cachedFolder, fromConda } from "./install.ts";

/** The URL by which a program under Wine finds a file of the checkout. */
export function wineUrl(file: string): string {
  return pathToFileURL(join(ROOT, file)).href.replace("file://", "file:///Z:");
}

/** The folder that has Node 22 for Windows, with its npm. */
export function windowsNode(): string {
  return fromConda("node22-windows", "--platform", "win-64", "nodejs=22");
}

function environment(prefix: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    WINEPREFIX: prefix,
    WINEDEBUG: "-all",
    // Without this, Wine offers to download Mono and Gecko.
    WINEDLLOVERRIDES: "mscoree,mshtml=",
    // File names outside ASCII need it.
    LC_ALL: "C.UTF-8",
    UNDER_WINE: "1",
    // It would make Node report to the test runner outside Wine.
    NODE_TEST_CONTEXT: undefined,
    NODE_OPTIONS: `--import ${wineUrl("tools/platforms/wine_preload.mjs")}`,
  };
}

function createPrefix(prefix: string): void {
  const options = { env: environment(prefix), stdio: "ignore" } as const;
  const { status, error } = spawnSync("wine", ["winecfg", "-v", "win10"], options);
  if (status !== 0) {
    throw new Error("Cannot set up Wine: are wine and wine64 installed?", { cause: error });
  }
  // The server writes the registry when it ends.
  spawnSync("wineserver", ["--wait"], options);
}

/** Does beforehand what needs esbuild or git, since neither runs under Wine. */
async function prepareSource(): Promise<void> {
  const files = projectFiles().filter((file) => file.endsWith(".ts"));
  const urls = files.map((file) => pathToFileURL(join(ROOT, file)).href);
  for (const version of skipWithoutRelease ? [] : RELEASES) {
    urls.push(...files.map((file) => releasedFile(file, version)));
  }
  await Promise.all(urls.filter((url) => existsSync(new URL(url))).map(compile));
}

/** Runs Node 22 for Windows in the checkout, and gives its exit code. */
export async function runUnderWine(
  args: readonly string[],
  print: (output: Uint8Array) => void = (output) => process.stdout.write(output),
): Promise<number | null> {
  const node = join(windowsNode(), "node.exe");
  const env = {
    ...environment(cachedFolder("wine", createPrefix)),
    WINEPATH: `Z:${windowsNode()}`,
  };
  await prepareSource();

  // Node cannot write to a Unix pipe from Wine, so its output goes through a file.
  const scratch = mkdtempSync(join(tmpdir(), "haversack-wine-"));
  const [writer, reader] = ["w", "r"].map((mode) => openSync(join(scratch, "output"), mode));
  const printNew = (): void => {
    const buffer = new Uint8Array(1 << 16);
    for (let size; (size = readSync(reader!, buffer)) > 0;) print(buffer.slice(0, size));
  };
  const timer = setInterval(printNew, 200);
  try {
    const child = spawn("wine", [node, ...args], {
      cwd: ROOT,
      env,
      stdio: ["ignore", writer, writer],
    });
    return (await once(child, "exit"))[0];
  } finally {
    clearInterval(timer);
    printNew();
    [writer!, reader!].forEach((descriptor) => closeSync(descriptor));
    rmSync(scratch, { recursive: true });
  }
}
