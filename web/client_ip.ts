/**
 * Finds the IP address that a request came from, believing only your own proxies.
 *
 * @module
 */

import { checkCount, checkLimit, checkObject, refuse } from "../internal/check.ts";
import { checkHeaderLength, MAX_HEADER_LENGTH, readHeader } from "../internal/header.ts";
import { formatAddress, inRange, parseEndpoint, parseRange } from "./_address.ts";
import { hopsIn } from "./_hops.ts";

const ACTION = "find the client's address";

/** What {@linkcode clientIp} reads. A fetch `Request` and a Node request both have this shape. */
export interface ClientIpRequest {
  /** A `Headers`, or an object of header names and values. */
  readonly headers: object;
  /** The connection of a Node request. */
  readonly socket?: { readonly remoteAddress?: string | undefined } | null | undefined;
}

/** Options for {@linkcode clientIp}. */
export interface ClientIpOptions {
  /**
   * The address at the other end of the connection. A Node request brings its own. A fetch
   * `Request` does not: pass `info.remoteAddr.hostname` on Deno, and
   * `server.requestIP(request)?.address` on Bun.
   */
  peer?: string | undefined;
  /**
   * Your own proxies, as addresses and CIDR ranges, or as the number of them that every request
   * passes. A number is safe only if no client can reach the server by a shorter way. By default
   * there are none, and no header is read.
   */
  trustedProxies?: number | readonly string[] | undefined;
  /**
   * The header that your proxies write: `"forwarded"` (RFC 7239), or any that holds addresses with
   * commas between them, such as `"x-real-ip"`. No other is read, even when this one is missing,
   * since proxies pass on the others as the client wrote them.
   *
   * @default {"x-forwarded-for"}
   */
  header?: string | undefined;
  /**
   * The most characters that this header may have.
   *
   * @default {16_384}
   */
  maxHeaderLength?: number | undefined;
}

/**
 * Finds the IP address that a request came from, believing only your own proxies.
 *
 * It starts at the peer. For as long as the sender is a trusted proxy, it steps back to the address
 * that this proxy recorded. What a client writes into a header is thus never reached, provided that
 * each trusted proxy sets or appends to the header that `header` names.
 *
 * @example
 * ```ts
 * import { clientIp } from "@haversack/util/web";
 * import assert from "node:assert/strict";
 *
 * const request = new Request("https://example.com", {
 *   headers: { "X-Forwarded-For": "127.0.0.1, 203.0.113.9:4711" },
 * });
 * const trustedProxies = ["10.0.0.0/8"];
 * assert.equal(clientIp(request, { peer: "10.0.0.2", trustedProxies }), "203.0.113.9");
 * assert.equal(clientIp(request, { peer: "198.51.100.7", trustedProxies }), "198.51.100.7");
 * ```
 *
 * @param request A fetch `Request`, or a request of Node, Express or the like.
 * @param options The peer, and which proxies to believe.
 * @returns The address in one spelling: no port, brackets or zone, IPv6 in its shortest form, and
 * IPv4 never mapped into IPv6. It is `undefined` if the peer is needed but not known, or if a
 * trusted proxy recorded something that is not an address, such as `unknown`.
 * @throws {LimitError} If the header is to be read and is longer than `maxHeaderLength`.
 */
export function clientIp(
  request: ClientIpRequest,
  options: ClientIpOptions = {},
): string | undefined {
  checkObject(ACTION, "request", request);
  checkObject(ACTION, "options", options);
  const { trustedProxies = 0, header = "x-forwarded-for" } = options;
  const { maxHeaderLength = MAX_HEADER_LENGTH } = options;
  if (typeof header !== "string" || !/^[\w-]+$/.test(header)) {
    refuse(ACTION, "header", "the name of a header", header, "string");
  }
  checkLimit(ACTION, "maxHeaderLength", maxHeaderLength, 1);
  const isTrusted = toTrustTest(trustedProxies);

  let sender = readPeer(request, options.peer);
  if (isTrusted(sender, 0)) {
    const name = header.toLowerCase();
    const value = readHeader(ACTION, request.headers, name) ?? "";
    checkHeaderLength(ACTION, header, value, maxHeaderLength);
    let distance = 0;
    for (const hop of hopsIn(name, value)) {
      sender = parseEndpoint(hop);
      if (!isTrusted(sender, ++distance)) break;
    }
  }
  return sender === undefined ? undefined : formatAddress(sender);
}

function readPeer(request: ClientIpRequest, peer: string | undefined): bigint | undefined {
  if (peer === undefined) return parseEndpoint(request.socket?.remoteAddress ?? "");
  return (typeof peer === "string" ? parseEndpoint(peer) : undefined) ??
    refuse(ACTION, "peer", "an IP address", peer, "string");
}

function toTrustTest(
  proxies: number | readonly string[],
): (sender: bigint | undefined, distance: number) => boolean {
  if (typeof proxies === "number") {
    checkCount(ACTION, "trustedProxies", proxies, 0);
    // A count needs no address, so it also serves a proxy on a Unix socket.
    return (_, distance) => distance < proxies;
  }
  if (!Array.isArray(proxies)) {
    refuse(ACTION, "trustedProxies", "a count, or an array of addresses and ranges", proxies);
  }
  const ranges = proxies.map((text, index) =>
    (typeof text === "string" ? parseRange(text) : undefined) ??
      refuse(ACTION, `trustedProxies[${index}]`, "an IP address or a CIDR range", text, "string")
  );
  return (sender) => sender !== undefined && ranges.some((range) => inRange(sender, range));
}
