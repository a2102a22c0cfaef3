import { chownSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import pg from "pg";
import { type Credentials, issueCertificates } from "./certificates.ts";
import { type Child, runCommand, startCommand } from "./child.ts";
import { HOST, onFreePort } from "./free_port.ts";
import { findProgram, skipWithout } from "./programs.ts";
import { tempDir } from "./temp_dir.ts";

/** Debian keeps each version's programs here, outside PATH. */
const DEBIAN = "/usr/lib/postgresql";

const NOBODY = 65_534;
const PASSWORD = "open-sesame";

function findPostgres(name: string): string | undefined {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN) : [];
  return findProgram(name) ?? versions.sort((a, b) => Number(b) - Number(a))
    .map((version) => join(DEBIAN, version, "bin", name)).find(existsSync);
}

/** For `test(name, { skip }, …)`: false where PostgreSQL's server exists, and otherwise the reason. */
export const skip: false | string = skipWithout("postgres", findPostgres("postgres"));

/** A PostgreSQL server of the test's own, stopped and removed when its `await using` block ends. */
export interface PostgresServer extends AsyncDisposable {
  /** Signs in as the superuser, with a password. */
  readonly url: string;
  readonly port: number;
  /** The folder of its unix socket. */
  readonly socketDir: string;
  /** Set for a server that speaks TLS. */
  readonly credentials: Credentials | undefined;
  /** Runs SQL as the superuser, on a connection of its own, and gives the rows. */
  query(text: string, values?: unknown[]): Promise<Record<string, unknown>[]>;
  /** Ends the server as a crash would, so that its next start must recover. */
  kill(): Promise<void>;
  /** Kills the server if it runs, and starts it on the same port with the same data. */
  restart(): Promise<void>;
}

/** Starts a server on a free loopback port, and resolves once it accepts connections. */
export async function startPostgres(
  { tls = false }: { tls?: boolean } = {},
): Promise<PostgresServer> {
  const dir = tempDir({ password: PASSWORD });
  const data = dir.at("data");
  // PostgreSQL refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) chownSync(dir.path, NOBODY, NOBODY);
  const credentials = tls ? await issueCertificates(dir.path) : undefined;
  if (tls && isRoot) chownSync(dir.at("localhost.key"), NOBODY, NOBODY);
  const asUser = isRoot
    ? ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"]
    : [];

  const create = async (): Promise<void> => {
    const { status, stderr } = await runCommand([
      findPostgres("initdb")!,
      ...["--pgdata", data, "--username", "postgres", "--pwfile", dir.at("password")],
      ...["--auth", "scram-sha-256", "--encoding", "UTF8", "--no-locale", "--no-sync"],
    ], { wrapper: asUser, cwd: dir.path });
    if (status !== 0) throw new Error(`Cannot create a PostgreSQL server: ${stderr}`);
  };
  const launch = async (port: number): Promise<Child> => {
    const settings = [
      `listen_addresses=${HOST}`,
      `unix_socket_directories=${dir.path}`,
      "fsync=off",
    ];
    const [cert, key] = [dir.at("localhost.crt"), dir.at("localhost.key")];
    if (tls) settings.push("ssl=on", `ssl_cert_file=${cert}`, `ssl_key_file=${key}`);
    const child = startCommand([findPostgres("postgres")!, "-D", data, "-p", `${port}`], {
      args: settings.flatMap((setting) => ["-c", setting]),
      wrapper: [...asUser, "sh", "-c", 'exec "$@" 2>&1', "sh"],
      cwd: dir.path,
      timeout: 600_000,
    });
    await child.printed(/ready to accept connections/);
    return child;
  };
  const { port, server } = await create().then(() => onFreePort(launch)).catch((error) => {
    dir[Symbol.dispose]();
    throw error;
  });

  let child = server;
  const url = `postgres://postgres:${PASSWORD}@${HOST}:${port}/postgres`;
  const kill = async (): Promise<void> => {
    const { pid, exitCode, signalCode } = child.process;
    // SIGKILL would leave the server's own children, and its shared memory, behind.
    if (exitCode === null && signalCode === null) process.kill(pid!, "SIGQUIT");
    await child.done;
  };
  return {
    url,
    port,
    socketDir: dir.path,
    credentials,
    kill,
    async query(text, values) {
      const client = new pg.Client(url);
      await client.connect();
      try {
        return (await client.query(text, values)).rows;
      } finally {
        await client.end();
      }
    },
    async restart() {
      await kill();
      child = await launch(port);
    },
    async [Symbol.asyncDispose]() {
      await kill();
      dir[Symbol.dispose]();
    },
  };
}
