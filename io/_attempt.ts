import { HttpError } from "../errors/http_error.ts";
import { toError } from "../errors/to_error.ts";
import { wrapError } from "../errors/wrap_error.ts";
import { codingsOf, isStillCoded, sentLength } from "./_coding.ts";
import type { Plan } from "./_plan.ts";
import { isPartial, partOf } from "./_range.ts";
import { retryAfter } from "./_retry_after.ts";
import { Tally } from "./_tally.ts";

/** Takes a body in. The body throws, in place of ending, if it is not whole and right. */
export type Sink<T> = (
  body: AsyncIterable<Uint8Array>,
  response: Response,
  /** The length of the body, if it is known. */
  length: number | undefined,
) => Promise<T>;

const PASSING_STATUSES: readonly number[] = [408, 429, 500, 502, 503, 504];

/** One try at a download. */
export class Attempt {
  /** Whether it failed in a way that another attempt may not. */
  mayRetry = false;
  /** The wait that the server asked for. */
  retryAfter: number | undefined;
  readonly plan: Plan;
  readonly signal: AbortSignal;

  constructor(plan: Plan, signal: AbortSignal) {
    this.plan = plan;
    this.signal = signal;
  }

  /** Fetches the whole body, in one request. */
  run<T>(sink: Sink<T>): Promise<T> {
    return this.request({}, (response, chunks) => {
      this.requireWhole(response);
      const length = response.body ? declaredLength(response) : undefined;
      const tally = new Tally(this.plan, this.signal, length);
      const body = async function* (): AsyncGenerator<Uint8Array> {
        yield* tally.count(chunks);
        tally.verify();
      };
      // Before the sink makes room for it.
      tally.checkSize();
      return sink(body(), response, length);
    });
  }

  /** Sends a request with further headers, and frees its connection once `use` has ended. */
  async request<T>(
    extra: Record<string, string>,
    use: (response: Response, chunks: AsyncIterable<Uint8Array>) => Promise<T>,
  ): Promise<T> {
    const { url, init } = this.plan;
    const headers = new Headers(init.headers);
    for (const [name, value] of Object.entries(extra)) headers.set(name, value);
    const response = await this.#overNetwork(fetch(url, { ...init, headers, signal: this.signal }));
    const reader = response.body?.getReader();
    try {
      return await use(response, this.#chunks(response, reader));
    } finally {
      // Frees the connection. It rejects with the fault of a broken body, which is reported already.
      await reader?.cancel().catch(() => {});
    }
  }

  /** Fails for a status other than 2xx, and for a part that the caller did not ask for. */
  requireWhole(response: Response): void {
    const { ok, status, headers, url } = response;
    if (ok && (!isPartial(response) || this.plan.init.headers.has("range"))) return;
    this.mayRetry = PASSING_STATUSES.includes(status);
    this.retryAfter = retryAfter(headers);
    const what = ok ? " and only a part of the file, though no range was asked for" : "";
    const message = `${this.plan.failure}: the server answered with status ${status}${what}`;
    throw new HttpError(message, { status, url });
  }

  async *#chunks(
    response: Response,
    reader: ReadableStreamDefaultReader<Uint8Array> | undefined,
  ): AsyncGenerator<Uint8Array> {
    if (reader === undefined) return;
    const head: number[] = [];
    let length = 0;
    for (let step; !(step = await this.#overNetwork(reader.read())).done;) {
      if (length < 4) head.push(...step.value.subarray(0, 4));
      length += step.value.length;
      yield step.value;
    }
    const { failure } = this.plan;
    const declared = declaredLength(response) ?? 0;
    if (length < declared) {
      this.mayRetry = true;
      throw new Error(`${failure}: the body ended after ${length} of ${declared} bytes`);
    }
    if (isStillCoded(response.headers, head, length)) {
      const coding = codingsOf(response.headers).join(", ");
      throw new Error(`${failure}: this runtime does not decode its Content-Encoding, ${coding}`);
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
      throw wrapError(this.plan.failure, error.cause ?? error);
    }
  }
}

/** The length of the body as `fetch` delivers it, which for a compressed one is not known. */
function declaredLength(response: Response): number | undefined {
  if (codingsOf(response.headers).length > 0) return undefined;
  const part = partOf(response);
  return part ? part.end - part.start : sentLength(response.headers);
}
