/**
 * Reading requests, from `fetch` or Node, and building URLs.
 *
 * ```ts
 * import { appendQuery, getParam } from "@haversack/util/web";
 * import assert from "node:assert/strict";
 *
 * const request = new Request(appendQuery("https://example.com/find", { q: "fish & chips" }));
 * assert.equal(getParam(request, "q"), "fish & chips");
 * ```
 *
 * @module
 */

export * from "./append_query.ts";
export * from "./client_ip.ts";
export * from "./get_param.ts";
export * from "./normalize_url.ts";
export * from "./to_query_string.ts";
