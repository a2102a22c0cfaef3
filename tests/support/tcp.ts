import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { HOST } from "./free_port.ts";

/** A server on loopback, whose connections are cut when its `using` block ends. */
export interface TcpServer extends Disposable {
  readonly port: number;
}

/** Starts a server that hands each connection to `onSocket`. */
export async function listen(onSocket: (socket: Socket) => void): Promise<TcpServer> {
  const sockets: Socket[] = [];
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.push(socket.on("error", () => {}));
    onSocket(socket);
  });
  await once(server.listen(0, HOST), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    [Symbol.dispose]() {
      if (server.listening) server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** A server that passes connections on, and that can leave them open but silent. */
export interface Relay extends TcpServer {
  /** Silences every connection, also those still to come. */
  freeze(): void;
  /** Silences the connections that are open, as a firewall that has forgotten them does. */
  forget(): void;
  /** Silences the first connection on which the client sends `text`, from that message on. */
  forgetAt(text: string): void;
}

/** Passes each connection on to a loopback port. */
export async function startRelay(target: () => number): Promise<Relay> {
  let opened = 0;
  let silentUpTo = 0;
  let trigger: string | undefined;
  const relay = await listen((client) => {
    const number = ++opened;
    const server = connect(target(), HOST).on("error", () => client.destroy());
    client.on("close", () => server.destroy());
    let isForgotten = false;
    const isSilent = (): boolean => isForgotten || number <= silentUpTo;
    client.on("data", (data) => {
      if (trigger !== undefined && data.includes(trigger)) {
        [isForgotten, trigger] = [true, undefined];
      }
    });
    for (const [from, to] of [[client, server], [server, client]] as const) {
      from.setNoDelay().on("data", (data) => isSilent() || to.write(data))
        .on("end", () => isSilent() || to.end());
    }
  });
  return {
    ...relay,
    freeze: () => silentUpTo = Infinity,
    forget: () => silentUpTo = opened,
    forgetAt: (text) => trigger = text,
  };
}
