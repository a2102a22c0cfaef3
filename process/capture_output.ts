/**
 * Capture what a function prints.
 *
 * @module
 */

import { AsyncLocalStorage } from "node:async_hooks";
import { checkFunction } from "../internal/check.ts";
import { Destination, redirect } from "./_redirect.ts";

/** What a function returned and printed. */
export interface CapturedOutput<T> {
  /** What it returned, or what its promise gave. */
  result: T;
  /** What it wrote to standard output. */
  stdout: string;
  /** What it wrote to standard error. */
  stderr: string;
}

/** What {@linkcode captureOutput} gives for a function that returns `T`: a promise for a promise. */
export type CaptureOutputResult<T> = T extends PromiseLike<unknown>
  ? Promise<CapturedOutput<Awaited<T>>>
  : CapturedOutput<T>;

/** Holds the captures around the running code, the innermost last. */
let scope: AsyncLocalStorage<readonly Destination[]> | undefined;
const open = new Set<Destination>();
let undoRedirect: (() => void) | undefined;

/**
 * Runs a function, and collects what it prints through `console`, `process.stdout` and
 * `process.stderr`, in place of showing it. An async function is awaited.
 *
 * Only the function and what it starts are captured, so captures may overlap or nest, and the rest
 * of the program prints as usual. Child processes and direct writes to a file descriptor are not
 * captured. If the function throws, the error passes through, and what it printed is dropped.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { captureOutput } from "@haversack/util/process";
 * import assert from "node:assert/strict";
 *
 * const captured = captureOutput(() => {
 *   console.log("%d rows", 3);
 *   console.warn("1 skipped");
 *   return 3;
 * });
 * assert.deepEqual(captured, { result: 3, stdout: "3 rows\n", stderr: "1 skipped\n" });
 * ```
 *
 * @typeParam T What the function returns.
 * @param fn The function to run.
 * @returns Its result and its output; a promise of them if it returns a promise.
 * @throws What `fn` throws.
 */
export function captureOutput<T>(fn: () => T): CaptureOutputResult<T> {
  checkFunction("capture output", "fn", fn);
  const storage = scope ??= new AsyncLocalStorage();
  const destination = new Destination();
  open.add(destination);
  undoRedirect ??= redirect(() => storage.getStore()?.findLast((around) => open.has(around)));

  const collect = (result: unknown): CapturedOutput<unknown> => ({
    result,
    stdout: destination.stdout.text(),
    stderr: destination.stderr.text(),
  });
  let isPending = false;
  try {
    const outcome = storage.run([...storage.getStore() ?? [], destination], () => {
      const result = fn();
      isPending = typeof (result as PromiseLike<unknown> | undefined)?.then === "function";
      return isPending
        ? Promise.resolve(result).then(collect).finally(() => close(destination))
        : collect(result);
    });
    return outcome as CaptureOutputResult<T>;
  } finally {
    if (!isPending) close(destination);
  }
}

function close(destination: Destination): void {
  open.delete(destination);
  if (open.size > 0) return;
  undoRedirect?.();
  undoRedirect = undefined;
  // While it is enabled, Node 20 tracks every promise of the process.
  scope?.disable();
}
