// An HTTP service that reports how many files each of its subfolders holds.
//
//   deno run -A examples/service.ts --folder node_modules --port 8080
//   curl -H "Accept-Language: pl" "http://127.0.0.1:8080/count?name=semver"
//
// Settings come from flags, then variables such as SERVICE_CACHE__TTL, then config/config.json;
// --help lists them. With --redis-url, all instances share their counts, and each keeps a copy of
// those in demand. While Redis is away they count for themselves.

import { Redis } from "ioredis";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import process from "node:process";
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
import { generateUuid } from "../uuid/generate_uuid.ts";
import { clientIp } from "../web/client_ip.ts";
import { getParam } from "../web/get_param.ts";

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
    "host": "The address to listen on",
    "port": "The port to listen on; 0 takes any",
    "folder": "The folder whose subfolders are counted",
    "logLevel": "The lowest level that is logged",
    "trustedProxies": "The proxies that may name the client",
    "redisUrl": "A Redis server through which instances share their counts",
    "cache.ttl": "Milliseconds for which a count is fresh",
    "cache.max": "The most counts to keep in this process",
    "cache.timeout": "Milliseconds after which Redis counts as away",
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
  ? new Redis(config.redisUrl).on("error", (error) => log.debug("no Redis", error))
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
  request: IncomingMessage,
  locale: string,
): Promise<[status: number, text: string]> {
  const t = createLocalizer(MESSAGES, locale, { fallback: "en" });
  const name = request.url?.startsWith("/count?") ? getParam(request, "name") : undefined;
  const count = name ? await counts.getOrLoad(name, countFiles) : null;
  return count === null ? [404, t("missing")] : [200, t("files", count, name)];
}

const server = createServer(async (request, response) => {
  const stopwatch = new Stopwatch();
  const requestLog = log.child({ id: generateUuid({ version: 7 }), url: request.url });
  try {
    const locale = matchLocale(request, Object.keys(MESSAGES), "en");
    const client = clientIp(request, { trustedProxies: config.trustedProxies });
    const [status, text] = await answer(request, locale);
    response.writeHead(status, {
      "content-type": "text/plain; charset=utf-8",
      "content-language": locale,
      "vary": "accept-language",
    }).end(`${text}\n`);
    requestLog.info("answered", { status, client, ms: Math.round(stopwatch.elapsed) });
  } catch (error) {
    response.writeHead(500).end();
    requestLog.error("failed", error);
  }
});

server.listen(config.port, config.host, () => {
  log.info("listening", { port: (server.address() as AddressInfo).port });
});

onExit(async (signal) => {
  // Takes no new connections, and lets the requests under way finish, but not for ever.
  const deadline = setTimeout(() => server.closeAllConnections(), config.shutdownTimeout);
  await new Promise((resolve) => server.close(resolve));
  clearTimeout(deadline);
  await counts.close();
  redis?.disconnect();
  log.info("stopped", { signal });
});
