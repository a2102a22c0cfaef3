/**
 * Gives one spelling for URLs that mean the same.
 *
 * @module
 */

import { checkObject, refuse } from "../internal/check.ts";
import { splitUrl, urlText } from "./_url.ts";

const ACTION = "normalize a URL";

/** Options for {@linkcode normalizeUrl}. */
export interface NormalizeUrlOptions {
  /** The absolute URL against which a relative one is resolved. */
  base?: string | URL | undefined;
  /**
   * Whether to sort the query by name. Repeats keep their order.
   *
   * @default {false}
   */
  sortQuery?: boolean | undefined;
  /**
   * Whether to drop the fragment.
   *
   * @default {false}
   */
  stripFragment?: boolean | undefined;
}

/**
 * Gives one spelling for URLs that mean the same. The scheme and host go to lower case (and
 * Punycode), a default port is dropped, `.` and `..` are resolved, and escapes are put in upper
 * case, added where needed, and removed from letters, digits and `-._~`. Nothing that a server
 * could tell apart is touched, such as `www.`, a final slash or `%2F`, unless an option asks.
 *
 * It does not judge whether a URL is safe to fetch or to link to: every scheme is accepted.
 *
 * @example
 * ```ts
 * import { normalizeUrl } from "@haversack/util/web";
 * import assert from "node:assert/strict";
 *
 * assert.equal(normalizeUrl("HTTP://Example.COM:80/a/../%7eb c"), "http://example.com/~b%20c");
 * assert.equal(normalizeUrl("/find?z=1&a=2", { sortQuery: true }), "/find?a=2&z=1");
 * ```
 *
 * @param url An absolute URL, a path that starts with one `/`, or any reference if `base` is given.
 * @param options A base, and changes that go further.
 * @returns The URL. A path without a `base` stays a path.
 * @throws {RangeError} If `url` is none of those.
 */
export function normalizeUrl(url: string | URL, options: NormalizeUrlOptions = {}): string {
  const text = urlText(ACTION, "url", url);
  checkObject(ACTION, "options", options);
  const { base, sortQuery = false, stripFragment = false } = options;
  const href = base === undefined ? resolveAlone(text) : resolveAgainst(text, base);
  const [start, query, fragment] = splitUrl(href.replace(/%([\da-f]{2})?/gi, normalizeEscape));
  return start + (sortQuery ? sorted(query) : query) + (stripFragment ? "" : fragment);
}

function resolve(text: string, base?: string): string | undefined {
  try {
    return new URL(text, base).href;
  } catch {
    return undefined;
  }
}

function resolveAgainst(text: string, base: string | URL): string {
  const absolute = resolve(urlText(ACTION, "base", base)) ??
    refuse(ACTION, "base", "an absolute URL", base, "string");
  return resolve(text, absolute) ?? refuse(ACTION, "url", "a valid URL", text, "string");
}

function resolveAlone(text: string): string {
  // Browsers skip tabs and line breaks, and take a second slash or a backslash to start a host.
  if (/^\/(?![\t\n\r]*[/\\])/.test(text)) {
    const origin = "http://host.invalid";
    const path = new URL(origin + text).href.slice(origin.length);
    // "/a/..//b" must not turn into "//b", which is another host.
    return path.startsWith("//") ? `/.${path}` : path;
  }
  return resolve(text) ??
    refuse(ACTION, "url", 'an absolute URL or a path that starts with one "/"', text, "string");
}

function normalizeEscape(escape: string, hex: string | undefined): string {
  // Left alone, a stray "%" could join the characters decoded after it into a new escape.
  if (hex === undefined) return "%25";
  const character = String.fromCharCode(parseInt(hex, 16));
  return /[\w.~-]/.test(character) ? character : escape.toUpperCase();
}

/** Sorts the pairs as text, since `URLSearchParams` would also rewrite them. */
function sorted(query: string): string {
  if (query === "") return query;
  const pairs = query.slice(1).split("&").map((pair) => ({ pair, name: pair.split("=", 1)[0]! }));
  pairs.sort((a, b) => a.name < b.name ? -1 : a.name > b.name ? 1 : 0);
  return `?${pairs.map(({ pair }) => pair).join("&")}`;
}
