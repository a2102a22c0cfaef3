import type { EventEmitter } from "node:events";
import process from "node:process";
import { bindContext } from "../internal/async_context.ts";
import { checkFunction } from "../internal/check.ts";
import { block } from "./_block.ts";

/** The signals on which exit hooks run. */
export type ExitSignal = "SIGINT" | "SIGTERM";

/** Cleans up. It is given the signal that ends the process, if one does. */
export type ExitHook = (signal: ExitSignal | undefined) => unknown;

/** The statuses by which shells report these signals. */
const STATUS = { SIGINT: 130, SIGTERM: 143 };

/** One Ctrl+C arrives twice under `npm run`: from the terminal, and again from npm. */
const ECHO_MS = 1000;

const waiting: ExitHook[] = [];
let isListening = false;
let running: Promise<void> | undefined;
/** Set once a signal has come that nothing else handles, so that the process must end by it. */
let fatal: { signal: ExitSignal; at: number } | undefined;

/**
 * Runs a hook once when the process ends: when it runs out of work, on `process.exit()` or an
 * uncaught error, and on SIGINT and SIGTERM. Hooks run one after another, the newest first. One
 * that fails is reported on standard error, and the rest still run. The exit status is kept.
 * Each runs in the async context in which it was added.
 *
 * An async hook is awaited, except on `process.exit()` and uncaught errors, where runtimes allow no
 * waiting. After a signal, the process ends by that signal once the hooks are done, or at once if
 * another comes more than a second later. If the program has its own listener for the signal, the
 * hooks run, and ending the process is left to that listener.
 *
 * On Deno, recover from uncaught errors with `process.on("uncaughtException")`: a global `error`
 * listener that cancels the event does not keep the hooks from running.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { onExit } from "@haversack/util/process";
 * import assert from "node:assert/strict";
 * import { existsSync, mkdtempSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const scratch = mkdtempSync(join(tmpdir(), "job-"));
 * const cleanUp = () => rmSync(scratch, { recursive: true });
 * const unregister = onExit(cleanUp);
 * assert.ok(existsSync(scratch));
 *
 * // The job ended in good order, so the hook is not needed.
 * unregister();
 * cleanUp();
 * ```
 *
 * @param hook What to run.
 * @returns The function that unregisters the hook.
 */
export function onExit(hook: ExitHook): () => void {
  checkFunction("add an exit hook", "hook", hook);
  const entry = bindContext(hook);
  waiting.push(entry);
  listen(true);
  return () => {
    const index = waiting.lastIndexOf(entry);
    if (index >= 0) waiting.splice(index, 1);
    if (waiting.length === 0 && !running && !fatal) listen(false);
  };
}

function listen(wanted: boolean): void {
  if (wanted === isListening) return;
  isListening = wanted;
  const method = wanted ? "on" : "off";
  const emitter: EventEmitter = process;
  emitter[method]("beforeExit", onIdle)[method]("exit", onLastChance);
  if (process.versions.deno) emitter[method]("uncaughtExceptionMonitor", onUncaught);
  for (const [signal, ours] of [["SIGINT", onInterrupt], ["SIGTERM", onTerminate]] as const) {
    const earlier = wanted ? emitter.rawListeners(signal) as (() => void)[] : [];
    emitter[method](signal, ours);
    // Going first lets `onSignal` count the program's `once` listeners before they are removed.
    // Deno's `prependListener` does not change the order for signals, so the others are moved.
    for (const listener of earlier) emitter.off(signal, listener).on(signal, listener);
  }
}

function onInterrupt(): void {
  onSignal("SIGINT", onInterrupt);
}

function onTerminate(): void {
  onSignal("SIGTERM", onTerminate);
}

function onSignal(signal: ExitSignal, listener: () => void): void {
  if (fatal) {
    if (performance.now() - fatal.at > ECHO_MS) die(signal);
    return;
  }
  if (process.listenerCount(signal) === 1) fatal = { signal, at: performance.now() };
  // Other clean-up libraries end the process only if they find that they listen alone.
  else process.off(signal, listener);
  running ??= runInTurn(signal);
}

function onIdle(): void {
  running ??= runInTurn(undefined);
  if (fatal) {
    // With nothing left to do, the hook that is pending will never settle.
    onLastChance();
    die(fatal.signal);
  }
}

/** Deno emits no `exit` after an uncaught error. */
function onUncaught(): void {
  if (process.listenerCount("uncaughtException") === 0) onLastChance();
}

function onLastChance(): void {
  while (waiting.length > 0) void runNext(fatal?.signal);
}

async function runInTurn(signal: ExitSignal | undefined): Promise<void> {
  do await runNext(fatal?.signal ?? signal); while (waiting.length > 0);
  running = undefined;
  listen(false);
  if (fatal) die(fatal.signal);
}

async function runNext(signal: ExitSignal | undefined): Promise<void> {
  try {
    await waiting.pop()?.(signal);
  } catch (error) {
    console.error("An exit hook failed:", error);
  }
}

/** Ends by the signal itself, since a shell goes on with its script after a mere status of 130. */
function die(signal: ExitSignal): never {
  listen(false);
  // Windows has no signals, and the first process of a container is immune to its own.
  if (process.platform !== "win32" && process.pid !== 1) {
    process.kill(process.pid, signal);
    // Deno acts on the signal in another thread.
    block(1000);
  }
  process.exit(STATUS[signal]);
}
