// An HTTP service that reports how many files each subfolder of a folder holds. It is a fetch
// handler, which `deno serve` runs directly:
//
//   deno serve --host=127.0.0.1 --port=8080 --allow-read=node_modules,config \
//     --allow-env='SERVICE_*' examples/service.ts --folder node_modules
//   curl -H "Accept-Language: pl" "http://127.0.0.1:8080/count?name=semver"
//
// On Node it starts a server of its own:
//
//   node --import ./tools/register_ts.mjs examples/service.ts --folder node_modules --port 8080
//
// Settings come from flags, then variables such as SERVICE_CACHE__TTL, then config/config.json;
// --help lists them. With --redis-url, all instances share their counts, and each keeps a local
// copy. While Redis is unreachable, each counts for itself. On Deno, Redis also needs
// --allow-net=<its host> and --ignore-env, because ioredis lists the environment.

import type { AddressInfo } from "node:net";
import { join } from "node:path";
import process from "node:process";
import { setTimeout } from "node:timers";
// In your project: "@haversack/util/cache/memory-store", and so on.
import { memoryStore } from "../cache/memory_store.ts";
import { redisStore } from "../cache/redis.ts";
import { SharedCache } from "../cache/shared_cache.ts";
import { loadConfig } from "../config/load_config.ts";
import { Stopwatch } from "../date/stopwatch.ts";
import { toError } from "../errors/to_error.ts";
import { isDirectory } from "../fs/is_directory.ts";
import { listDir } from "../fs/list_dir.ts";
import { sanitizeFilename } from "../fs/sanitize_filename.ts";
import { createLocalizer } from "../l10n/create_localizer.ts";
import { matchLocale } from "../l10n/match_locale.ts";
import { createLogger, type LogLevel } from "../log/create_logger.ts";
import { onExit } from "../process/on_exit.ts";
import { runtimeVersion } from "../process/runtime_version.ts";
import { generateUuid } from "../uuid/generate_uuid.ts";
import { clientIp } from "../web/client_ip.ts";
import { getParam } from "../web/get_param.ts";
import { type ConnectionInfo, createFetchServer } from "./service_node.ts";

const SETTINGS = {
  defaults: {
    host: "127.0.0.1",
    port: 8080,
    folder: ".",
    logLevel: "info" as LogLevel,
    trustedProxies: [] as string[],
    redisUrl: "",
    cache: { ttl: 60_000, max: 1000, timeout: 500 },
    shutdownTimeout: 10_000,
  },
  descriptions: {
    "host": "On Node, the address to listen on",
    "port": "On Node, the port to listen on; 0 takes any",
    "folder": "The folder whose subfolders are counted",
    "logLevel": "The lowest level that is logged",
    "trustedProxies": "The proxies that may name the client",
    "redisUrl": "A Redis server through which instances share their counts",
    "cache.ttl": "Milliseconds for which a count is fresh",
    "cache.max": "The most counts to keep in this process",
    "cache.timeout": "Milliseconds after which Redis counts as unreachable",
    "shutdownTimeout": "Milliseconds that requests get to finish",
  },
  envPrefix: "SERVICE",
  secrets: ["redisUrl"],
  strict: true,
  usage: "Usage: service.ts [options]",
  onHelp(text: string): void {
    console.log(text);
    process.exit(0);
  },
};

function readConfig() {
  try {
    return loadConfig(SETTINGS).value;
  } catch (error) {
    console.error(toError(error).message);
    process.exit(2);
  }
}

const config = readConfig();

const MESSAGES = {
  en: {
    files: { 0: "%2$s is empty", one: "%2$s has one file", other: "%2$s has %1$d files" },
    missing: "Not found",
  },
  pl: {
    files: { one: "%2$s ma jeden plik", few: "%2$s ma %1$d pliki", other: "%2$s ma %1$d plików" },
    missing: "Nie znaleziono",
  },
};

const log = createLogger({ format: "json", level: config.logLevel });
// The cache reports what a lost connection costs, so the client's own errors are only noise.
const redis = config.redisUrl
  ? new (await import("ioredis")).Redis(config.redisUrl).on(
    "error",
    (error) => log.debug("no Redis", error),
  )
  : undefined;
const { ttl, max, timeout } = config.cache;
const counts = new SharedCache<number | null>({
  store: redis ? redisStore(redis) : memoryStore({ max }),
  prefix: "counts:",
  ttl,
  timeout,
  local: { max },
  staleWhileRevalidate: ttl,
  singleLoad: true,
  failOpen: true,
  onError: (error) => log.warn("cache failed", toError(error)),
});

async function countFiles(name: string): Promise<number | null> {
  log.debug("counting", { name });
  const folder = join(config.folder, name);
  // Only a plain name, so that no request leaves the folder.
  if (name !== sanitizeFilename(name) || !await isDirectory(folder)) return null;
  return (await listDir(folder, { recursive: true, type: "file" })).length;
}

async function answer(
  request: Request,
  locale: string,
): Promise<[status: number, text: string]> {
  const t = createLocalizer(MESSAGES, locale, { fallback: "en" });
  const name = new URL(request.url).pathname === "/count" ? getParam(request, "name") : undefined;
  const count = name ? await counts.getOrLoad(name, countFiles) : null;
  return count === null ? [404, t("missing")] : [200, t("files", count, name)];
}

async function handle(request: Request, { remoteAddr }: ConnectionInfo): Promise<Response> {
  const stopwatch = new Stopwatch();
  const requestLog = log.child({ id: generateUuid({ version: 7 }), url: request.url });
  requestLog.debug("asked");
  try {
    const locale = matchLocale(request, Object.keys(MESSAGES), "en");
    const { trustedProxies } = config;
    const client = clientIp(request, { peer: remoteAddr.hostname, trustedProxies });
    const [status, text] = await answer(request, locale);
    requestLog.info("answered", { status, client, ms: Math.round(stopwatch.elapsed) });
    const headers = {
      "content-type": "text/plain; charset=utf-8",
      "content-language": locale,
      "vary": "accept-language",
    };
    return new Response(`${text}\n`, { status, headers });
  } catch (error) {
    requestLog.error("failed", error);
    return new Response(null, { status: 500 });
  }
}

const inFlight = new Set<Promise<Response>>();

const service = {
  fetch(request: Request, info: ConnectionInfo): Promise<Response> {
    const response = handle(request, info).finally(() => inFlight.delete(response));
    inFlight.add(response);
    return response;
  },
  onListen: ({ port }: { port: number }): void => log.info("listening", { port }),
};
export default service;

const server = runtimeVersion().name === "node" ? createFetchServer(service.fetch) : undefined;
server?.listen(config.port, config.host, () => service.onListen(server.address() as AddressInfo));

// On a signal, `deno serve` stops accepting connections, and exits once the last one has closed.
onExit(async (signal) => {
  const giveUp = (): void => server ? server.closeAllConnections() : process.exit(1);
  setTimeout(giveUp, config.shutdownTimeout).unref();
  if (server) await new Promise((resolve) => server.close(resolve));
  await Promise.all(inFlight);
  await counts.close();
  redis?.disconnect();
  log.info("stopped", { signal });
}, { exit: server !== undefined });
