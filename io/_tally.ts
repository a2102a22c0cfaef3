import { createHash, type Hash } from "node:crypto";
import { LimitError } from "../errors/limit_error.ts";
import { ValidationError } from "../errors/validation_error.ts";
import type { Plan } from "./_plan.ts";

/** Counts the bytes of a download against its limit and checksum, and reports its progress. */
export class Tally {
  /** The bytes so far. */
  loaded = 0;
  /** The bytes in all, if that is known. */
  total: number | undefined;
  readonly #plan: Plan;
  readonly #signal: AbortSignal;
  readonly #hash: Hash | undefined;

  constructor(plan: Plan, signal: AbortSignal, total?: number) {
    this.#plan = plan;
    this.#signal = signal;
    this.total = total;
    this.#hash = plan.sha256 === undefined ? undefined : createHash("sha256");
  }

  /** Counts bytes without a report. */
  add(bytes: Uint8Array): void {
    this.loaded += bytes.length;
    this.#hash?.update(bytes);
  }

  /** Passes chunks on, with a report before the first and for each. */
  async *count(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    this.#report();
    for await (const chunk of chunks) {
      this.add(chunk);
      this.#report();
      yield chunk;
    }
  }

  /** Fails if more has come, or will, than is allowed. */
  checkSize(): void {
    const { failure, maxBytes } = this.#plan;
    if (Math.max(this.loaded, this.total ?? 0) <= maxBytes) return;
    const message = `${failure}: it is larger than ${maxBytes} bytes`;
    throw new LimitError(message, { limit: maxBytes, option: "maxBytes" });
  }

  /** Fails if the bytes lack the checksum. No more can be counted afterwards. */
  verify(): void {
    const { failure, sha256 } = this.#plan;
    const digest = this.#hash?.digest("hex");
    if (digest === sha256) return;
    const message = `the checksum of the body is ${digest}, and not ${sha256}`;
    throw new ValidationError(failure, { issues: [{ path: ["sha256"], message }] });
  }

  #report(): void {
    const { loaded, total } = this;
    const { onProgress } = this.#plan;
    this.checkSize();
    onProgress(total === undefined || loaded > total ? { loaded } : { loaded, total });
    this.#signal.throwIfAborted();
  }
}
