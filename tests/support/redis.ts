import process from "node:process";
import { type Child, startCommand } from "./child.ts";
import { HOST, onFreePort } from "./free_port.ts";
import { skipWithout } from "./programs.ts";
import { tempDir } from "./temp_dir.ts";

/** How a Redis server is started. */
export interface RedisOptions {
  /** Flushes every write to an append-only file, so that data outlives a kill. Default: false. */
  persist?: boolean;
  /** Gives further settings of `redis-server`, or others in place of the usual ones. */
  settings?: (port: number) => Record<string, string | number>;
}

/** A `redis-server` of the test's own, killed and removed when its `await using` block ends. */
export interface RedisServer extends AsyncDisposable {
  readonly url: string;
  readonly port: number;
  /** Shuts the server down in good order. */
  stop(): Promise<void>;
  /** Ends the server as a crash would. */
  kill(): Promise<void>;
  /** Freezes the server: connections stay open, and nothing is answered. */
  pause(): void;
  /** Undoes `pause`. */
  resume(): void;
  /** Kills the server if it runs, and starts it on the same port with any changed options. */
  restart(options?: RedisOptions): Promise<void>;
}

/** For `test(name, { skip }, …)`: false where `redis-server` exists, and otherwise the reason. */
export const skip: false | string = skipWithout("redis-server");

async function launch(dir: string, port: number, options: RedisOptions): Promise<Child> {
  const appendonly = options.persist ? "yes" : "no";
  const usual = { bind: HOST, port, dir, save: "", appendonly, appendfsync: "always" };
  const settings = { ...usual, ...options.settings?.(port) };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
  const child = startCommand(["redis-server", ...args], { timeout: 600_000 });
  await child.printed(/Ready to accept connections/);
  return child;
}

/** Starts a server on a free loopback port, and resolves once it accepts connections. */
export async function startRedis(options: RedisOptions = {}): Promise<RedisServer> {
  const dir = tempDir();
  const { port, server } = await onFreePort((port) => launch(dir.path, port, options))
    .catch((error) => {
      dir[Symbol.dispose]();
      throw error;
    });
  let child = server;

  const send = (signal: NodeJS.Signals): void => {
    const { pid, exitCode, signalCode } = child.process;
    // By id, since on Deno `ChildProcess.kill` does not deliver a series of signals.
    if (exitCode === null && signalCode === null) process.kill(pid!, signal);
  };
  const kill = async (): Promise<void> => {
    send("SIGKILL");
    await child.done;
  };
  return {
    url: `redis://${HOST}:${port}`,
    port,
    kill,
    pause: () => send("SIGSTOP"),
    resume: () => send("SIGCONT"),
    async stop() {
      send("SIGCONT");
      send("SIGTERM");
      await child.done;
    },
    async restart(changes) {
      await kill();
      options = { ...options, ...changes };
      child = await launch(dir.path, port, options);
    },
    async [Symbol.asyncDispose]() {
      await kill();
      dir[Symbol.dispose]();
    },
  };
}
