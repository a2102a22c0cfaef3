// Serves a fetch handler on Node, which has no server of that kind. It passes no request body on.

import { createServer, type Server } from "node:http";

/** What `deno serve` tells a handler about the connection. */
export interface ConnectionInfo {
  remoteAddr: { hostname?: string | undefined };
}

/** Makes a server that is not yet listening. */
export function createFetchServer(
  handle: (request: Request, info: ConnectionInfo) => Promise<Response>,
): Server {
  return createServer(async ({ method, url, headersDistinct, socket }, outgoing) => {
    let request: Request;
    try {
      const headers = Object.entries(headersDistinct)
        .flatMap(([name, values]) => values!.map((value): [string, string] => [name, value]));
      request = new Request(new URL(url!, "http://localhost"), { method, headers });
    } catch {
      return void outgoing.writeHead(400).end();
    }
    const response = await handle(request, { remoteAddr: { hostname: socket.remoteAddress } });
    const body = new Uint8Array(await response.arrayBuffer());
    outgoing.writeHead(response.status, [...response.headers].flat()).end(body);
  });
}
