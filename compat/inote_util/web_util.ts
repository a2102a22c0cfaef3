import { readHeader } from "../../internal/header.ts";
import { readPath } from "../../internal/read_path.ts";
import { getParam } from "../../web/get_param.ts";
import { type QueryValue, toQueryString } from "../../web/to_query_string.ts";

/** The members of {@linkcode WebUtil}. */
export interface WebUtil {
  /**
   * Gives the first address in the header `name` or in `X-Forwarded-For`, or else the socket's,
   * or else `default_value`. Any client can forge a header. Modern: `clientIp`, which believes
   * only your own proxies.
   */
  remote_ip<D = null>(
    request: object | null | undefined,
    name?: string | null,
    default_value?: D,
  ): string | D;
  /** Looks for each name in the route's parameters, the body and the query. Modern: `getParam`. */
  param(
    request: object | null | undefined,
    name: string | readonly string[],
    default_value?: unknown,
  ): unknown;
  /** Encodes fields as `a=1&b=2`; an array repeats its name. Modern: `toQueryString`. */
  map_to_query_string(map: object | null | undefined): string;
  /** Alias of `map_to_query_string`. Modern: `toQueryString`. */
  map_to_qs: WebUtil["map_to_query_string"];
  /** Adds fields, or text that is already encoded, to a URL's query. Modern: `appendQuery`. */
  append_query_string(url: string | URL, query: object | string | null | undefined): string;
  /** Adds one field to a URL's query. Modern: `appendQuery`. */
  append_query_string(url: string | URL, name: string, value: unknown): string;
  /** Alias of `append_query_string`. Modern: `appendQuery`. */
  append_qs: WebUtil["append_query_string"];
}

const SOCKETS = [["connection"], ["socket"], ["connection", "socket"]];

function addressIn(request: object, header: string): string | undefined {
  // An Express request has `get`, and so may stand in for its headers.
  const { headers, get } = request as { headers?: object; get?: unknown };
  const source = headers ?? (typeof get === "function" ? request : {});
  const value = readHeader("find the client's address", source, header.toLowerCase());
  return value?.split(",", 1)[0]?.trim();
}

function remoteIp(request: object | null | undefined, name?: unknown, fallback?: unknown): unknown {
  const addresses = !request ? [] : [
    typeof name === "string" && addressIn(request, name),
    addressIn(request, "x-forwarded-for"),
    ...SOCKETS.map((path) => readPath(request, [...path, "remoteAddress"])),
  ];
  return addresses.find(Boolean) ?? fallback ?? null;
}

/** Objects such as database ids bring their own text, which `toQueryString` does not ask for. */
function toValue(value: unknown): QueryValue {
  return Object(value) === value && !(value instanceof Date) ? String(value) : value as QueryValue;
}

function toQuery(map: object | null | undefined): string {
  const fields = map instanceof URLSearchParams || map instanceof Map
    ? [...map]
    : Object.entries(map ?? {});
  return toQueryString(fields.map(([name, value]) => [name, [value].flat().map(toValue)] as const));
}

function append(url: string | URL, query?: object | string | null, value?: unknown): string {
  const text = String(url);
  if (query === undefined || query === null) return text;
  let added: string;
  if (typeof query === "object") added = toQuery(query);
  else if (value === undefined || value === null) added = String(query).replace(/^[?&]/, "");
  else added = toQuery({ [query]: value });
  // Unlike `appendQuery`, this writes its separator even if nothing follows.
  const base = text.split("#", 1)[0]!;
  return base + (base.includes("?") ? "&" : "?") + added + text.slice(base.length);
}

/**
 * Reading of requests and writing of query strings. Modern: `@haversack/util/web`.
 *
 * @example
 * ```ts
 * import { WebUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const term = WebUtil.param({ query: { q: "green tea" } }, ["search", "q"]);
 * assert.equal(WebUtil.append_qs("/find?page=2", { q: term }), "/find?page=2&q=green%20tea");
 * ```
 */
export const WebUtil: WebUtil = {
  remote_ip: remoteIp as WebUtil["remote_ip"],
  param: (request, name, fallback) => getParam(request ?? {}, name ?? [], fallback),
  map_to_query_string: toQuery,
  map_to_qs: toQuery,
  append_query_string: append,
  append_qs: append,
};
