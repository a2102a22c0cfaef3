// Reads the options. A misplaced URL may hold a password, so no message here shows one.

import { bindContext } from "../../internal/async_context.ts";
import { checkFunction, checkLimit, checkString, refuse } from "../../internal/check.ts";
import { withoutLogin } from "../../internal/without_login.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { type Bounds, toRetention } from "../_jobs/retention.ts";
import type { JobKeep } from "../job_backend.ts";
import { COUNTLESS, encodeDuration } from "./format.ts";
import type { BullmqBackendOptions } from "./options.ts";
import { postgresServer } from "./postgres/driver.ts";
import { isRedisClient, redisServer } from "./redis/driver.ts";
import type { Keep, Server } from "./store.ts";

const ACTION = "create a BullMQ backend";

/** BullMQ hands `stallTimeout` to `setTimeout`, which takes no more. */
const LONGEST_STALL_TIMEOUT = 2 ** 31 - 1;

const NOT_SHOWN = "the value is not shown, as it may hold a password";

/** The options of `bullmqBackend`, checked and with their defaults. */
export interface Settings {
  server: Server;
  name: string;
  prefix: string;
  timeout: number;
  stallTimeout: number;
  keep: Keep;
  onError: ((error: Error) => void) | undefined;
}

/** Checks the options of `bullmqBackend`. */
export function toSettings(options: BullmqBackendOptions): Settings {
  if (typeof options !== "object" || options === null) {
    refuse(ACTION, "options", "an object", withoutLogin(options));
  }
  const {
    name,
    prefix = "bull",
    timeout = 10_000,
    stallTimeout = 30_000,
    keepFinishedFor = 3_600_000,
    maxFinished = 100_000,
    onError,
  } = options;
  checkString(ACTION, "name", name);
  if (name === "" || name.includes(":")) {
    refuse(ACTION, "name", 'a non-empty string without ":"', withoutLogin(name), "string");
  }
  const server = toServer(options);
  if (typeof prefix !== "string" || prefix === "") {
    refuse(ACTION, "prefix", "a non-empty string", prefix, "string");
  }
  checkLimit(ACTION, "timeout", timeout, 1);
  checkLimit(ACTION, "stallTimeout", stallTimeout, 1);
  checkLimit(ACTION, "keepFinishedFor", keepFinishedFor, 1);
  checkLimit(ACTION, "maxFinished", maxFinished, 1);
  if (onError !== undefined) checkFunction(ACTION, "onError", onError);
  return {
    server,
    name,
    prefix,
    timeout,
    stallTimeout: Math.min(Math.ceil(stallTimeout), LONGEST_STALL_TIMEOUT),
    keep: toKeep({}, { count: maxFinished, age: keepFinishedFor }),
    onError: onError && bindContext(onError),
  };
}

/** Puts `limits` in the place of `defaults`, in numbers that BullMQ can take. */
export function toKeep(limits: JobKeep, defaults: Bounds): Keep {
  const { done, failed } = toRetention(limits, defaults);
  return { done: toFinite(done), failed: toFinite(failed) };
}

function toFinite({ count, age }: Bounds): Bounds {
  return { count: age === 0 ? 0 : Math.min(count, COUNTLESS), age: encodeDuration(age) };
}

function toServer({ url: given, connection, schema = "bullmq" }: BullmqBackendOptions): Server {
  const url = given === undefined && connection !== undefined ? undefined : parseUrl(given);
  if (connection !== undefined) checkConnection(connection, url);
  if (typeof schema !== "string" || !/^[A-Za-z_][\w$]{0,62}$/.test(schema)) {
    refuse(
      ACTION,
      "schema",
      "an SQL name of at most 63 letters, digits and _",
      withoutLogin(schema),
      "string",
    );
  }
  return url?.protocol.startsWith("postgres")
    ? postgresServer(url, connection, schema)
    : redisServer(url, connection);
}

function checkConnection(connection: unknown, url: URL | undefined): void {
  const fail = (expected: string): never => {
    throw new TypeError(`Cannot ${ACTION}: "connection" must be ${expected} (${NOT_SHOWN})`);
  };
  let options = connection;
  if (isRedisClient(connection)) {
    if (url) fail('options, and not a client, where there is a "url"');
    options = connection.options;
  } else if (!isPlainObject(connection)) {
    fail('an ioredis client, or a plain object of options; a URL belongs in "url"');
  }
  const { url: innerUrl, connectionString, keyPrefix, redisOptions } = Object(options);
  // ioredis would pass over these, and connect to localhost.
  if ((innerUrl ?? connectionString) !== undefined) fail('without a URL, which belongs in "url"');
  if (keyPrefix || redisOptions?.keyPrefix) {
    fail('without "keyPrefix", which BullMQ cannot work with; use "prefix"');
  }
}

/** pg takes a login without a host, as for a unix socket. `URL` does not, so it goes into the query. */
function toUrl(text: string): URL {
  const [, scheme, login, rest] = /^(postgres(?:ql)?:\/\/)([^/?#]*)@([/?].*)?$/.exec(text) ?? [];
  if (!scheme) return new URL(text);
  const { username, password } = new URL(`${scheme}${login}@host`);
  const url = new URL(scheme + (rest ?? ""));
  for (const [name, value] of [["user", username], ["password", password]] as const) {
    if (value && !url.searchParams.has(name)) url.searchParams.set(name, decodeURIComponent(value));
  }
  return url;
}

function parseUrl(given: unknown): URL {
  if (typeof given !== "string" && !(given instanceof URL)) {
    refuse(ACTION, "url", "a string or URL", given);
  }
  try {
    const url = toUrl(String(given));
    // The client decodes these too, but later and with a message that names nothing.
    decodeURIComponent(`${url.username}:${url.password}`);
    const isRedis = /^rediss?:$/.test(url.protocol) && url.hostname &&
      /^\/?\d*$/.test(url.pathname);
    // An "@" further on means that an unescaped character has cut the password in two.
    const isPostgres = /^postgres(?:ql)?:\/\//.test(url.href) && !url.hash &&
      !url.pathname.includes("@") && !/(?:^\?|&)[^=&]*@/.test(url.search);
    if (isRedis || isPostgres) return url;
  } catch {
    // The error of `URL` holds the text, password and all.
  }
  const scheme = /^[a-z][a-z\d+.-]{0,20}:\/\//i.exec(String(given))?.[0];
  throw new RangeError(
    `Cannot ${ACTION}: "url" must be like redis://user:password@host:6379/0 or ` +
      "postgres://user:password@host:5432/database, with special characters percent-encoded" +
      (scheme ? `, got "${scheme}…"` : "") + ` (${NOT_SHOWN})`,
  );
}
