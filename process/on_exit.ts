/**
 * Run clean-up hooks when the process ends.
 *
 * @module
 */

import type { EventEmitter } from "node:events";
import process from "node:process";
import { bindContext } from "../internal/async_context.ts";
import { checkBoolean, checkFunction, checkObject } from "../internal/check.ts";
import { block } from "./_block.ts";

/** The signals on which exit hooks run. */
export type ExitSignal = "SIGINT" | "SIGTERM";

/** Cleans up. It is given the signal that ends the process, if one does. */
export type ExitHook = (signal: ExitSignal | undefined) => unknown;

/** Options for {@linkcode onExit}. */
export interface OnExitOptions {
  /**
   * Whether a signal ends the process once the hooks are done. If any hook has `false`, ending the
   * process is left to the program. Use that under `deno serve`, or with `Deno.addSignalListener`.
   *
   * @default {true}
   */
  exit?: boolean | undefined;
}

const ACTION = "add an exit hook";

/** The statuses by which shells report these signals. */
const STATUS = { SIGINT: 130, SIGTERM: 143 };

/** One Ctrl+C arrives twice under `npm run`: from the terminal, and again from npm. */
const ECHO_MS = 1000;

const waiting: { run: ExitHook; exit: boolean }[] = [];
let isListening = false;
let running: Promise<void> | undefined;
/** Set once a signal has found a hook with `exit: false`, and until the hooks are done. */
let leavesExit = false;
/** Set once a signal has come that nothing else handles, so that the process must end by it. */
let fatal: { signal: ExitSignal; at: number } | undefined;

/**
 * Runs a hook once when the process ends. That is when it runs out of work, on `process.exit()` or
 * `Deno.exit()`, on an uncaught error, and on SIGINT and SIGTERM.
 *
 * Hooks run one after another, the newest first, each in the async context in which it was added.
 * A hook that fails is reported on standard error, and the rest still run. The exit status is kept.
 * An async hook is awaited, except on an `exit()` call or an uncaught error, where runtimes allow
 * no waiting.
 *
 * After a signal, the process ends by that signal once the hooks are done. A second signal, more
 * than a second later, ends it at once. If the program has its own listener for the signal, the
 * hooks run, and ending the process is left to that listener.
 *
 * On Deno:
 * - Pass `exit: false` under `deno serve`, or beside `Deno.addSignalListener`, because Deno does
 *   not reveal those listeners. Without the option, the process ends before they have finished.
 * - Recover from uncaught errors with `process.on("uncaughtException")`. A global `error` listener
 *   that cancels the event does not keep the hooks from running.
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
 * @param options Whether a signal ends the process.
 * @returns The function that unregisters the hook.
 * @throws {TypeError} If `hook` is not a function.
 */
export function onExit(hook: ExitHook, options: OnExitOptions = {}): () => void {
  checkFunction(ACTION, "hook", hook);
  checkObject(ACTION, "options", options);
  const { exit = true } = options;
  checkBoolean(ACTION, "exit", exit);
  const entry = { run: bindContext(hook), exit };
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
  if (process.versions.deno) {
    emitter[method]("uncaughtExceptionMonitor", onUncaught);
    // `Deno.exit()` emits this event, and no `exit`.
    globalThis[wanted ? "addEventListener" : "removeEventListener"]("unload", onLastChance);
  }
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
  leavesExit ||= waiting.some(({ exit }) => !exit);
  // Other clean-up libraries end the process only if they find that they listen alone.
  if (process.listenerCount(signal) > 1) process.off(signal, listener);
  else if (!leavesExit) fatal = { signal, at: performance.now() };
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
  leavesExit = false;
  listen(false);
  if (fatal) die(fatal.signal);
}

async function runNext(signal: ExitSignal | undefined): Promise<void> {
  try {
    await waiting.pop()?.run.call(undefined, signal);
  } catch (error) {
    console.error("An exit hook failed:", error);
  }
}

/** Ends by the signal itself, because a shell would continue its script after a mere status of 130. */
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
