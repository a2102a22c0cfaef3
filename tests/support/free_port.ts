import { type AddressInfo, createServer } from "node:net";

/** Where the tests' servers listen. */
export const HOST = "127.0.0.1";

function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().on("error", reject).listen(0, HOST, () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}

/** Starts a program that cannot pick a port by itself. */
export async function onFreePort<Server>(
  start: (port: number) => Promise<Server>,
): Promise<{ port: number; server: Server }> {
  for (let attempt = 1;; attempt++) {
    try {
      const port = await freePort();
      return { port, server: await start(port) };
    } catch (error) {
      // Another process can take the port between the probe and the launch.
      if (attempt === 5 || !String(error).includes("already in use")) throw error;
    }
  }
}
