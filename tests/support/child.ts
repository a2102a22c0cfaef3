import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { commandFor, ROOT } from "../../tools/runtime.ts";
import { tempDir } from "./temp_dir.ts";

/** How a child process is started. */
export interface ChildOptions {
  args?: readonly string[];
  /** Added to this process's environment. */
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** Written to standard input, which is then closed. Without it, standard input stays open. */
  input?: string | Uint8Array;
  /** A command that goes in front, such as `["sh", "-c", 'ulimit -n 256; exec "$@"', "sh"]`. */
  wrapper?: readonly string[];
  /** The child is killed after this long, so that a hang fails its test. Default: a minute. */
  timeout?: number;
}

/** How a child process ended. */
export interface Outcome {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

/** A running child process, killed when its `await using` block ends. */
export interface Child extends AsyncDisposable {
  readonly process: ChildProcessWithoutNullStreams;
  readonly done: Promise<Outcome>;
  /** Resolves once standard output matches, and rejects if the child ends first. */
  printed(pattern: RegExp): Promise<RegExpExecArray>;
}

/** What Node 22 itself prints when `node:sqlite` is loaded. It is left out of `stderr`. */
const SQLITE_WARNING = /^\(node:\d+\) ExperimentalWarning: SQLite .*\r?\n(\(Use `node .*\r?\n)?/gm;

/** Starts any command. */
export function startCommand(command: readonly string[], options: ChildOptions = {}): Child {
  const [program, ...args] = [...options.wrapper ?? [], ...command, ...options.args ?? []];
  // NODE_TEST_CONTEXT would make a Node child report to this test runner.
  const merged = { ...process.env, NO_COLOR: "1", NODE_TEST_CONTEXT: undefined, ...options.env };
  const env = Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== undefined));
  const child = spawn(program!, args, { cwd: options.cwd, env });
  const watchdog = setTimeout(() => child.kill("SIGKILL"), options.timeout ?? 60_000);
  let stdout = "";
  let stderr = "";
  child.stdout.setEncoding("utf8").on("data", (text: string) => stdout += text);
  child.stderr.setEncoding("utf8").on("data", (text: string) => stderr += text);
  // A child may end without reading its input.
  child.stdin.on("error", () => {});
  if (options.input !== undefined) child.stdin.end(options.input);
  const done = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status, signal) => {
      // Deno 2.5 reports a kill from elsewhere as a shell does, by status 137.
      const end = status === 137 ? { status: null, signal: "SIGKILL" } : { status, signal };
      resolve({ ...end, stdout, stderr: stderr.replace(SQLITE_WARNING, "") });
    });
  }).finally(() => {
    clearTimeout(watchdog);
    child.stdin.destroy();
  });

  return {
    process: child,
    done,
    printed: (pattern) =>
      new Promise((resolve, reject) => {
        const look = (): void => {
          const match = pattern.exec(stdout);
          if (!match) return;
          child.stdout.off("data", look);
          resolve(match);
        };
        child.stdout.on("data", look);
        look();
        done.then(() => reject(new Error(`Never printed ${pattern}:\n${stdout}${stderr}`)), reject);
      }),
    async [Symbol.asyncDispose]() {
      if (child.exitCode === null && child.signalCode === null) child.kill("SIGKILL");
      await done;
    },
  };
}

/** Runs any command to its end. */
export function runCommand(command: readonly string[], options?: ChildOptions): Promise<Outcome> {
  return startCommand(command, options).done;
}

/** Starts TypeScript source on the current runtime. In it, `"@/fs/mod.ts"` names a project file. */
export function startScript(source: string, options?: ChildOptions): Child {
  const dir = tempDir({
    "package.json": '{"type": "module"}',
    "script.ts": source.replaceAll('"@/', `"${pathToFileURL(ROOT).href}`),
  });
  const child = startCommand(commandFor(dir.at("script.ts")), options);
  return { ...child, done: child.done.finally(() => dir[Symbol.dispose]()) };
}

/** Runs TypeScript source to its end. See {@linkcode startScript}. */
export function runScript(source: string, options?: ChildOptions): Promise<Outcome> {
  return startScript(source, options).done;
}
