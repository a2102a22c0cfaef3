/**
 * Adds parameters to the end of a URL's query.
 *
 * @module
 */

import { splitUrl, urlText } from "./_url.ts";
import { type QueryParams, toQueryString } from "./to_query_string.ts";

/**
 * Adds parameters to the end of a URL's query. The rest stays exactly as it was written, the
 * fragment and parameters of the same name included.
 *
 * @example
 * ```ts
 * import { appendQuery } from "@haversack/util/web";
 * import assert from "node:assert/strict";
 *
 * assert.equal(appendQuery("/find?q=tea#results", { page: 2 }), "/find?q=tea&page=2#results");
 * ```
 *
 * @param url An absolute or relative URL.
 * @param params The parameters, as `toQueryString` takes them.
 * @returns The new URL, which is the old one if there is nothing to add.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function appendQuery<T>(url: string | URL, params: QueryParams<T>): string {
  const text = urlText("append a query", "url", url);
  const added = toQueryString<T>(params);
  if (added === "") return text;
  const [start, query, fragment] = splitUrl(text);
  const separator = query === "" ? "?" : query === "?" || query.endsWith("&") ? "" : "&";
  return start + query + separator + added + fragment;
}
