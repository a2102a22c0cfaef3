import { LimitError } from "../errors/limit_error.ts";
import { ValidationError } from "../errors/validation_error.ts";
import type { Plan } from "./_plan.ts";
import { createSha256, type Sha256 } from "./_sha256.ts";

/** Counts the bytes of a download against its limit and checksum, and reports its progress. */
export class Tally {
  /** The bytes so far. */
  loaded = 0;
  /** The bytes in all, if that is known. */
  total: number | undefined;
  readonly #plan: Plan;
  readonly #signal: AbortSignal;
  readonly #hash: Sha256 | undefined;

  constructor(plan: Plan, signal: AbortSignal, total?: number) {
    this.#plan = plan;
    this.#signal = signal;
    this.total = total;
    this.#hash = plan.sha256 === undefined ? undefined : createSha256(plan.failure);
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

  /** Fails if the bytes so far, or the declared total, exceed `maxBytes`. */
  checkSize(): void {
    const { failure, maxBytes } = this.#plan;
    if (Math.max(this.loaded, this.total ?? 0) <= maxBytes) return;
    const message = `${failure}: it is larger than ${maxBytes} bytes`;
    throw new LimitError(message, { limit: maxBytes, option: "maxBytes" });
  }

  /** Fails if the bytes do not match the checksum. It ends the counting. */
  async verify(): Promise<void> {
    const { failure, sha256 } = this.#plan;
    const digest = await this.#hash?.digest("hex");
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
