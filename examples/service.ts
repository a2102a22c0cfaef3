// An HTTP service that reports how many files each of its subfolders holds.
//
//   deno run -A examples/service.ts --folder node_modules --port 8080
//   curl -H "Accept-Language: pl" "http://127.0.0.1:8080/count?name=semver"
//
// Settings come from flags, then variables such as SERVICE_CACHE__TTL, then config/config.json.

import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import {
  clientIp,
  createLocalizer,
  createLogger,
  generateUuid,
  getParam,
  isDirectory,
  listDir,
  loadConfig,
  type LogLevel,
  matchLocale,
  MemoryCache,
  onExit,
  sanitizeFilename,
  Stopwatch,
} from "../mod.ts"; // In your project: "@haversack/util"

const { value: config } = loadConfig({
  defaults: {
    host: "127.0.0.1",
    port: 8080,
    folder: ".",
    logLevel: "info" as LogLevel,
    trustedProxies: [] as string[],
    cache: { ttl: 60_000, max: 1000 },
    shutdownTimeout: 10_000,
  },
  envPrefix: "SERVICE",
});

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
const counts = new MemoryCache<string, number | undefined>(config.cache);

async function countFiles(name: string): Promise<number | undefined> {
  log.debug("counting", { name });
  const folder = join(config.folder, name);
  // Only a plain name, so that no request leaves the folder.
  if (name !== sanitizeFilename(name) || !await isDirectory(folder)) return undefined;
  return (await listDir(folder, { recursive: true, type: "file" })).length;
}

async function answer(
  request: IncomingMessage,
  locale: string,
): Promise<[status: number, text: string]> {
  const t = createLocalizer(MESSAGES, locale, { fallback: "en" });
  const name = request.url?.startsWith("/count?") ? getParam(request, "name") : undefined;
  const count = name ? await counts.getOrLoad(name, countFiles) : undefined;
  return count === undefined ? [404, t("missing")] : [200, t("files", count, name)];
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
  log.info("stopped", { signal });
});
