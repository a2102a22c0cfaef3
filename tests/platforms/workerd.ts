// Runs a worker in workerd, the runtime of Cloudflare Workers.

import { build } from "esbuild";
import type { RequestListener } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fromNpm } from "../../tools/platforms/install.ts";
import { ROOT } from "../../tools/runtime.ts";
import { type Outcome, startCommand } from "../support/child.ts";
import { serve } from "../support/http.ts";
import { tempDir } from "../support/temp_dir.ts";

const VERSION = "1.20261211.1";
const COMPATIBILITY_DATE = "2026-01-01";

/** How a worker is started. */
export interface WorkerOptions {
  /** Answers every `fetch` that the worker makes, whatever host it names. Default: status 502. */
  outbound?: RequestListener;
  /** Compatibility flags, such as `nodejs_compat`. Default: none, so there is no `node:` module. */
  flags?: readonly string[];
}

/** A worker on a loopback port, stopped when its `await using` block ends. */
export interface Worker extends AsyncDisposable {
  /** Without a trailing slash. */
  readonly url: string;
  /** Requests a path, and gives the JSON of the answer. Rejects unless the status is 2xx. */
  json(path?: string, init?: RequestInit): Promise<unknown>;
  /** Stops the worker, and gives all that workerd printed, with its warnings in `stderr`. */
  stop(): Promise<Outcome>;
}

async function bundle(source: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: source.replaceAll('"@/', '"./'), resolveDir: ROOT, loader: "ts" },
    bundle: true,
    // As Wrangler bundles.
    conditions: ["workerd", "worker", "browser"],
    external: ["node:*"],
    format: "esm",
    target: "es2024",
    write: false,
  });
  return outputFiles[0]!.text;
}

function configuration(outboundHost: string, flags: readonly string[]): string {
  return `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${COMPATIBILITY_DATE}",
          compatibilityFlags = ${JSON.stringify(flags)},
          globalOutbound = "outbound",
        )),
        (name = "outbound", external = (address = "${outboundHost}", http = ())),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`;
}

/**
 * Serves TypeScript source that has `export default { fetch }`. In it, `"@/cache/mod.ts"` names a
 * project file. Rejects with workerd's message if the module throws at global scope.
 */
export async function startWorker(source: string, options: WorkerOptions = {}): Promise<Worker> {
  const { outbound = (_, response) => response.writeHead(502).end(), flags = [] } = options;
  const installed = fromNpm(`workerd${VERSION}`, `workerd@${VERSION}`);
  const binary: string = createRequire(join(installed, "package.json"))("workerd").default;
  const script = await bundle(source);

  const server = await serve(outbound);
  const dir = tempDir({
    "worker.js": script,
    "config.capnp": configuration(new URL(server.url).host, flags),
  });
  const command = [binary, "serve", dir.at("config.capnp"), "--verbose", "--control-fd=1"];
  const child = startCommand(command, { timeout: 300_000 });
  const stop = async (): Promise<Outcome> => {
    await child[Symbol.asyncDispose]();
    await server[Symbol.asyncDispose]();
    dir[Symbol.dispose]();
    return child.done;
  };
  const [, port] = await child.printed(/"port":(\d+)\D/).catch(async (error) => {
    await stop();
    throw error;
  });
  const url = `http://127.0.0.1:${port}`;
  return {
    url,
    stop,
    async json(path = "/", init) {
      const response = await fetch(url + path, init);
      if (response.ok) return response.json();
      const body = await response.text();
      throw new Error(`${path} gave ${response.status} ${body}\n${(await stop()).stderr}`);
    },
    [Symbol.asyncDispose]: async () => void await stop(),
  };
}
