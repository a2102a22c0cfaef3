import { toError } from "../errors/to_error.ts";
import {
  checkDuration,
  checkFunction,
  checkLimit,
  checkObject,
  refuse,
} from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { withoutLogin } from "../internal/without_login.ts";
import { unescapeBytes } from "./_percent.ts";
import type { DownloadOptions, DownloadProgress } from "./download_options.ts";

/** The arguments of a download, checked and with their defaults. */
export interface Plan {
  url: URL;
  /** `Cannot download <url>`, without the query, which may hold a token and ends up in logs. */
  failure: string;
  init: RequestInit & { headers: Headers };
  signals: AbortSignal[];
  timeout: number;
  retries: number;
  maxRetryDelay: number;
  maxBytes: number;
  /** Whether the body goes to a file. */
  savesFile: boolean;
  sha256: string | undefined;
  onProgress(progress: DownloadProgress): void;
}

interface Page {
  document?: { baseURI: string };
  location?: { href: string };
}

const ACTION = "download";

/** `byteLimit` is the default of `maxBytes`. A download to a file has none. */
export function makePlan(target: string | URL, options: DownloadOptions, byteLimit?: number): Plan {
  const signal = signalOf(ACTION, options);
  const { timeout = Infinity, retries = 0, maxRetryDelay = 60_000 } = options;
  const { maxBytes = byteLimit ?? Infinity, sha256, onProgress = () => {}, init = {} } = options;
  checkDuration(ACTION, "timeout", timeout);
  checkLimit(ACTION, "retries", retries, 0);
  checkDuration(ACTION, "maxRetryDelay", maxRetryDelay);
  checkLimit(ACTION, "maxBytes", maxBytes, 0);
  checkFunction(ACTION, "onProgress", onProgress);
  checkObject(ACTION, "init", init);
  if (sha256 !== undefined && (typeof sha256 !== "string" || !/^[\da-f]{64}$/i.test(sha256))) {
    refuse(ACTION, "sha256", "64 hex digits", sha256, "string");
  }
  if (retries > 0 && Symbol.asyncIterator in Object(init.body)) {
    refuse(
      ACTION,
      "retries",
      "0 where init.body is a stream, which can be sent only once",
      retries,
      "number",
    );
  }

  const url = toUrl(target);
  const headers = toHeaders(init);
  // Runtimes disagree on credentials in a URL, and one repeats them in its error.
  if ((url.username || url.password) && !headers.has("authorization")) {
    headers.set("authorization", `Basic ${btoa(unescapeBytes(`${url.username}:${url.password}`))}`);
  }
  url.username = url.password = "";
  return {
    url,
    failure: `Cannot download ${
      url.protocol === "data:" ? "a data: URL" : url.origin + url.pathname
    }`,
    init: { ...init, headers },
    signals: [signal, init.signal].filter((each) => !!each),
    timeout,
    retries,
    maxRetryDelay,
    maxBytes,
    savesFile: byteLimit === undefined,
    sha256: sha256?.toLowerCase(),
    onProgress,
  };
}

/** Also checks the rest of `init`: from `fetch`, its faults would look like the network's. */
function toHeaders(init: RequestInit): Headers {
  try {
    // The real body may be large, or a stream that can be used only once.
    const body = init.body === undefined || init.body === null ? null : "";
    new Request("http://localhost/", { ...init, body, signal: null });
    return new Headers(init.headers);
  } catch (cause) {
    const reason = toError(cause).message;
    throw new TypeError(`Cannot ${ACTION}: "init" must be valid for fetch: ${reason}`, { cause });
  }
}

function toUrl(target: string | URL): URL {
  const text = target instanceof URL ? target.href : target;
  // In a page or a web worker, a relative URL means what it means to `fetch`.
  const { document, location } = globalThis as Page;
  const base = document?.baseURI ?? location?.href;
  const url = typeof text === "string" && URL.canParse(text, base)
    ? new URL(text, base)
    : undefined;
  // The fetch of Deno and Bun would also read a local file.
  if (url && ["http:", "https:", "data:"].includes(url.protocol)) return url;
  return refuse(
    ACTION,
    "url",
    "an absolute http:, https: or data: URL",
    withoutLogin(text),
    "string",
  );
}
