/**
 * Read standard input.
 *
 * @module
 */

import { Buffer } from "node:buffer";
import { readSync } from "node:fs";
import process from "node:process";
import { setImmediate } from "node:timers";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { block } from "./_block.ts";
import { ACTION, Input } from "./_input.ts";
import type { ReadStdinOptions, ReadStdinSyncOptions } from "./types.ts";

/**
 * Reads standard input to its end, by the same rules as a text file: UTF-8 or UTF-16, without the
 * byte-order mark, and with line endings as they are. On a terminal, it waits for Ctrl+D.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { readStdin } from "@haversack/util/process";
 * import assert from "node:assert/strict";
 *
 * async function countWords(signal?: AbortSignal): Promise<number> {
 *   const text = await readStdin({ signal });
 *   return text.match(/\S+/g)?.length ?? 0;
 * }
 *
 * await assert.rejects(countWords(AbortSignal.abort()), { name: "AbortError" });
 * ```
 *
 * @typeParam Bytes Whether the result is bytes.
 * @param options The encoding, where to stop, and a signal.
 * @returns The text, or the bytes. Both are empty once the input has ended.
 * @throws {ParseError} At the first byte that is not valid in the encoding.
 * @throws {LimitError} If the input is longer than `maxBytes`.
 */
export async function readStdin<Bytes extends boolean = false>(
  options: ReadStdinOptions<Bytes> = {},
): Promise<Bytes extends true ? Uint8Array : string> {
  const signal = signalOf(ACTION, options);
  signal?.throwIfAborted();
  const input = new Input(options);
  if (!input.isComplete && process.stdin.readable) await fill(input, signal);
  return input.result() as never;
}

/** Listens, where a loop would iterate: leaving the loop early would destroy the stream. */
function fill(input: Input, signal: AbortSignal | undefined): Promise<void> {
  const { stdin } = process;
  return new Promise((resolve, reject) => {
    let isSettling = false;
    const settle = (outcome: () => void): void => {
      if (isSettling) return;
      isSettling = true;
      forgetSignal();
      // Paused during a `data` event, Node would read on, and so keep the process alive.
      setImmediate(() => {
        stdin.off("data", onData).off("end", onEnd).off("error", onError).pause();
        outcome();
      });
    };
    const onEnd = (): void => settle(resolve);
    const onError = (error: unknown): void => settle(() => reject(error));
    const onData = (chunk: Uint8Array | string): void => {
      // The program may have called `setEncoding`.
      input.add(typeof chunk === "string" ? Buffer.from(chunk, stdin.readableEncoding!) : chunk);
      if (input.isComplete) onEnd();
    };
    const forgetSignal = onAbort(signal, () => {
      input.giveBack();
      onError(signal?.reason);
    });
    stdin.on("data", onData).on("end", onEnd).on("error", onError).resume();
  });
}

/**
 * Reads standard input synchronously, as {@linkcode readStdin} does. It reads the file descriptor,
 * so it misses what `process.stdin` has buffered already.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { readStdinSync } from "@haversack/util/process";
 * import assert from "node:assert/strict";
 *
 * function readAnswer(maxBytes: number): string {
 *   return readStdinSync({ endByte: 0x0a, maxBytes }).trim();
 * }
 *
 * assert.throws(() => readAnswer(-1), RangeError);
 * ```
 *
 * @typeParam Bytes Whether the result is bytes.
 * @param options The encoding, and where to stop.
 * @returns The text, or the bytes. Both are empty once the input has ended.
 * @throws {ParseError} At the first byte that is not valid in the encoding.
 * @throws {LimitError} If the input is longer than `maxBytes`.
 */
export function readStdinSync<Bytes extends boolean = false>(
  options: ReadStdinSyncOptions<Bytes> = {},
): Bytes extends true ? Uint8Array : string {
  const input = new Input(options);
  const buffer = new Uint8Array(64 * 1024);
  for (let size; !input.isComplete && (size = readSome(buffer)) > 0;) {
    input.add(buffer.slice(0, size));
  }
  return input.result() as never;
}

function readSome(buffer: Uint8Array): number {
  while (true) {
    try {
      return readSync(0, buffer, 0, buffer.length, null);
    } catch (error) {
      const { code } = error as { code?: string };
      // Windows reports the end of a pipe as an error.
      if (code === "EOF") return 0;
      // Merely touching `process.stdin` makes a pipe or a terminal non-blocking.
      if (code !== "EAGAIN") throw error;
      block(2);
    }
  }
}
