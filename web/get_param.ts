/**
 * Reads a parameter from the query of a fetch or Node request.
 *
 * @module
 */

import { checkObject, refuse } from "../internal/check.ts";
import { splitUrl } from "./_url.ts";

/** What {@linkcode getParam} reads. Requests of fetch, Node and Express all have this shape. */
export interface ParamRequest {
  /** The URL, absolute or not. Its query is read unless there is a parsed `query`. */
  readonly url?: string | undefined;
  /** The parameters of the route. */
  readonly params?: unknown;
  /** The body, which counts only if it has been parsed into an object. */
  readonly body?: unknown;
  /** The parsed query. */
  readonly query?: unknown;
}

/**
 * Reads a parameter from the query of a fetch or Node request. Of a repeated one it gives the
 * first value. The body is never consumed.
 *
 * @example
 * ```ts
 * import { getParam } from "@haversack/util/web";
 * import assert from "node:assert/strict";
 *
 * const request = new Request("https://example.com/find?q=red+shoes");
 * assert.equal(getParam(request, ["query", "q"]), "red shoes");
 * assert.equal(getParam(request, "page", "1"), "1");
 * ```
 *
 * @param request The request.
 * @param names A name, or several to try in order.
 * @param fallback What to return when there is no such parameter. An empty value is not missing.
 * @returns The decoded value, or `fallback`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function getParam<F = undefined>(
  request: Request | (ParamRequest & { params?: never; body?: never; query?: never }),
  names: string | readonly string[],
  fallback?: F,
): string | NoInfer<F>;
/**
 * Reads a parameter from a request of Express or the like. Each name is looked for in the route's
 * `params`, then the parsed `body`, then the query. Only own properties count.
 *
 * @example
 * ```ts
 * import { getParam } from "@haversack/util/web";
 * import assert from "node:assert/strict";
 *
 * const request = { params: { id: "7" }, body: { id: "8", count: 0 }, query: {} };
 * assert.equal(getParam(request, "id"), "7");
 * assert.equal(getParam(request, "count", 10), 0);
 * ```
 *
 * @param request The request.
 * @param names A name, or several to try in order.
 * @param fallback What to return when every value is missing or `null`.
 * @returns The value, or `fallback`. A client can make it an array or an object, so check it.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function getParam(
  request: ParamRequest,
  names: string | readonly string[],
  fallback?: unknown,
): unknown;
export function getParam(
  request: ParamRequest,
  names: string | readonly string[],
  fallback?: unknown,
): unknown {
  const action = "get a parameter";
  checkObject(action, "request", request);
  const list = [names].flat();
  if (!list.every((name) => typeof name === "string")) {
    refuse(action, "names", "a string or an array of strings", names);
  }
  const { params, body, query, url } = request;
  const search = isParsed(query) ? query : new URLSearchParams(splitUrl(String(url ?? ""))[1]);
  const sources = [params, body, search].filter(isParsed);
  for (const name of list) {
    for (const source of sources) {
      const value = read(source, name);
      if (value !== undefined && value !== null) return value;
    }
  }
  return fallback;
}

/** Text, bytes, arrays and streams have properties too, but those are not parameters. */
function isParsed(source: unknown): source is object {
  return typeof source === "object" && source !== null && !Array.isArray(source) &&
    !ArrayBuffer.isView(source) && !(Symbol.asyncIterator in source);
}

function read(source: object, name: string): unknown {
  if (source instanceof URLSearchParams) return source.get(name);
  return Object.hasOwn(source, name) ? (source as Record<string, unknown>)[name] : undefined;
}
