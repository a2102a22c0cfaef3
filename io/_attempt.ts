import { createHash } from "node:crypto";
import { HttpError } from "../errors/http_error.ts";
import { LimitError } from "../errors/limit_error.ts";
import { toError } from "../errors/to_error.ts";
import { ValidationError } from "../errors/validation_error.ts";
import { wrapError } from "../errors/wrap_error.ts";
import type { Plan } from "./_plan.ts";
import { retryAfter } from "./_retry_after.ts";

/** Takes a body in. The body throws, in place of ending, if it is not whole and right. */
export type Sink<T> = (
  body: AsyncIterable<Uint8Array>,
  headers: Headers,
  signal: AbortSignal,
) => Promise<T>;

const PASSING_STATUSES: readonly number[] = [408, 429, 500, 502, 503, 504];

/** One request of a download. */
export class Attempt {
  /** Whether it failed in a way that another attempt may not. */
  mayRetry = false;
  /** The wait that the server asked for. */
  retryAfter: number | undefined;
  #plan: Plan;
  #signal: AbortSignal;

  constructor(plan: Plan, signal: AbortSignal) {
    this.#plan = plan;
    this.#signal = signal;
  }

  async run<T>(sink: Sink<T>): Promise<T> {
    const { url, init, failure } = this.#plan;
    const response = await this.#overNetwork(fetch(url, { ...init, signal: this.#signal }));
    const reader = response.body?.getReader();
    try {
      const { ok, status, headers } = response;
      if (ok) return await sink(this.#body(reader, headers), headers, this.#signal);
      this.mayRetry = PASSING_STATUSES.includes(status);
      this.retryAfter = retryAfter(headers);
      throw new HttpError(`${failure}: the server answered with status ${status}`, {
        status,
        url: response.url,
      });
    } finally {
      // Frees the connection. It rejects with the fault of a broken body, which is reported already.
      await reader?.cancel().catch(() => {});
    }
  }

  async *#body(
    reader: ReadableStreamDefaultReader<Uint8Array> | undefined,
    headers: Headers,
  ): AsyncGenerator<Uint8Array> {
    const { failure, maxBytes, sha256, onProgress } = this.#plan;
    const total = reader && declaredLength(headers);
    const hash = sha256 === undefined ? undefined : createHash("sha256");
    let loaded = 0;
    const report = (): void => {
      if (Math.max(loaded, total ?? 0) > maxBytes) {
        const message = `${failure}: it is larger than ${maxBytes} bytes`;
        throw new LimitError(message, { limit: maxBytes, option: "maxBytes" });
      }
      onProgress(total === undefined || loaded > total ? { loaded } : { loaded, total });
      this.#signal.throwIfAborted();
    };

    report();
    while (reader) {
      const { done, value } = await this.#overNetwork(reader.read());
      if (done) break;
      loaded += value.length;
      report();
      hash?.update(value);
      yield value;
    }
    if (loaded < (total ?? 0)) {
      this.mayRetry = true;
      throw new Error(`${failure}: the body ended after ${loaded} of ${total} bytes`);
    }
    const digest = hash?.digest("hex");
    if (digest !== sha256) {
      const message = `the checksum of the body is ${digest}, and not ${sha256}`;
      throw new ValidationError(failure, { issues: [{ path: ["sha256"], message }] });
    }
  }

  async #overNetwork<T>(step: Promise<T>): Promise<T> {
    try {
      return await step;
    } catch (thrown) {
      const error = toError(thrown);
      // Deno's refusal of a permission.
      if (error.name === "NotCapable") throw error;
      this.mayRetry = true;
      // "fetch failed" says nothing; its cause has the reason and the code.
      throw wrapError(this.#plan.failure, error.cause ?? error);
    }
  }
}

/** The length of the body as `fetch` delivers it, which for a compressed one is not known. */
function declaredLength(headers: Headers): number | undefined {
  const length = headers.get("content-length") ?? "";
  const isEncoded = (headers.get("content-encoding") ?? "identity") !== "identity";
  return /^\d+$/.test(length) && !isEncoded ? Number(length) : undefined;
}
