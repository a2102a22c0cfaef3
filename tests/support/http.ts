import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { type AddressInfo, createServer as createTcpServer } from "node:net";

/** An HTTP server on a free loopback port, closed when its `await using` block ends. */
export interface TestServer extends AsyncDisposable {
  /** Without a trailing slash. */
  readonly url: string;
  /** How many requests have come in. */
  readonly requests: number;
}

/** Starts a server. */
export async function serve(handler: RequestListener): Promise<TestServer> {
  let requests = 0;
  const server = createServer((request, response) => {
    requests++;
    handler(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    get requests() {
      return requests;
    },
    [Symbol.asyncDispose]: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** Starts a server that answers with exactly the bytes that `answer` gives, and then hangs up. */
export async function serveRaw(answer: () => Uint8Array): Promise<TestServer> {
  let requests = 0;
  const server = createTcpServer((socket) =>
    socket.on("error", () => {}).once("data", () => {
      requests++;
      socket.end(answer(), () => socket.destroy());
    })
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    get requests() {
      return requests;
    },
    [Symbol.asyncDispose]: () => Promise.resolve(void server.close()),
  };
}
