import { type AddressInfo, createServer } from "node:net";
import { refuse } from "../internal/check.ts";

const LOOPBACK = ["127.0.0.1", "::1"];
// macOS and Windows let a wildcard and a specific address share a port, so each is tried.
const EVERYWHERE = ["0.0.0.0", "::", ...LOOPBACK];

let lastTurn: Promise<unknown> = Promise.resolve();

/** Gives the addresses that `host` stands for. */
export function addressesFor(action: string, host: string | undefined): readonly string[] {
  if (host === undefined) return EVERYWHERE;
  if (typeof host !== "string" || host === "") {
    refuse(action, "host", "a host name or an address", host, "string");
  }
  return host === "localhost" ? LOOPBACK : [host];
}

/** Runs probes one at a time, since two at once would find each other on the port. */
export function inTurn<T>(probe: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  const turn = lastTurn.then(async () => {
    signal?.throwIfAborted();
    const result = await probe();
    signal?.throwIfAborted();
    return result;
  });
  lastTurn = turn.catch(() => {});
  return turn;
}

/** Listens on a port and closes it again. Gives the port, which the system chooses for 0. */
export function bind(port: number, host: string): Promise<number> {
  return new Promise((resolve, reject) => {
    // A client that connects in the meantime would keep the server from closing.
    const server = createServer((socket) => socket.destroy());
    server.once("error", reject);
    server.listen({ port, host, exclusive: true }, () => {
      const address = server.address() as AddressInfo;
      server.close(() => resolve(address.port));
    });
  });
}

/** Whether something holds the port on any of the addresses. */
export async function isTaken(port: number, addresses: readonly string[]): Promise<boolean> {
  for (const address of addresses) {
    try {
      await bind(port, address);
    } catch (error) {
      const { code } = error as { code?: string };
      if (code === "EADDRINUSE") return true;
      // A machine without IPv6 has no port in use there.
      const isOptional = addresses.length > 1 && address.includes(":");
      if (!isOptional || (code !== "EADDRNOTAVAIL" && code !== "EAFNOSUPPORT")) throw error;
    }
  }
  return false;
}
