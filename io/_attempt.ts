import { HttpError } from "../errors/http_error.ts";
import { toError } from "../errors/to_error.ts";
import { wrapError } from "../errors/wrap_error.ts";
import { hostModule } from "../internal/host_module.ts";
import { codingsOf, isStillCoded, sentLength, skipsDecoding } from "./_coding.ts";
import type { Plan } from "./_plan.ts";
import { isPartial, partOf } from "./_range.ts";
import { retryAfter } from "./_retry_after.ts";
import { Tally } from "./_tally.ts";

/** Consumes a body. Iterating over it throws if it is incomplete, or fails a check. */
export type Sink<T> = (
  body: AsyncIterable<Uint8Array>,
  response: Response,
  /** The length of the body, if it is known. */
  length: number | undefined,
) => Promise<T>;

const TEMPORARY_STATUSES: readonly number[] = [408, 429, 500, 502, 503, 504];

/** Accepted, No Content and Reset Content: the request succeeded, but the response is no file. */
const STATUSES_WITHOUT_FILE: readonly number[] = [202, 204, 205];

/** One try at a download. */
export class Attempt {
  /** Whether its failure may be temporary. */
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
        await tally.verify();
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
      return await use(response, this.#chunks(headers, response, reader));
    } finally {
      // Frees the connection. It rejects with the fault of a broken body, which is reported already.
      await reader?.cancel().catch(() => {});
    }
  }

  /** Fails for a status that brings no content to keep, and for a part that was not asked for. */
  requireWhole(response: Response): void {
    if (!response.ok) throw this.#refusal(response, "");
    if (this.plan.savesFile && STATUSES_WITHOUT_FILE.includes(response.status)) {
      throw this.#refusal(response, ", which brings no file");
    }
    if (isPartial(response) && !this.plan.init.headers.has("range")) {
      throw this.#refusal(response, " and only a part of the file, though no range was asked for");
    }
  }

  #refusal(response: Response, detail: string): HttpError {
    const { status, headers, url } = response;
    this.mayRetry = TEMPORARY_STATUSES.includes(status) || this.#isPending(response);
    this.retryAfter = retryAfter(headers);
    const message = `${this.plan.failure}: the server answered with status ${status}${detail}`;
    return new HttpError(message, { status, url });
  }

  /** Status 202 to a GET means that the server is still preparing the content. */
  #isPending({ status }: Response): boolean {
    return status === 202 && (this.plan.init.method ?? "GET").toUpperCase() === "GET";
  }

  async *#chunks(
    sent: Headers,
    response: Response,
    reader: ReadableStreamDefaultReader<Uint8Array> | undefined,
  ): AsyncGenerator<Uint8Array> {
    const { failure } = this.plan;
    const undecoded = (): Error => {
      const coding = codingsOf(response.headers).join(", ");
      return new Error(`${failure}: this runtime does not decode its Content-Encoding, ${coding}`);
    };
    const head: number[] = [];
    let length = 0;
    for (let step; reader && !(step = await this.#overNetwork(reader.read())).done;) {
      if (length === 0 && skipsDecoding(sent, response.headers)) throw undecoded();
      if (length < 4) head.push(...step.value.subarray(0, 4));
      length += step.value.length;
      yield step.value;
    }
    if (length === 0 && this.#isPending(response)) throw this.#refusal(response, " and no content");
    if (reader === undefined) return;
    // A browser hides the Content-Encoding of another origin, and checks the length itself.
    const isHidden = response.type === "cors" && hostModule("node:process") === undefined;
    const declared = isHidden ? 0 : declaredLength(response) ?? 0;
    if (length < declared) {
      this.mayRetry = true;
      throw new Error(`${failure}: the body ended after ${length} of ${declared} bytes`);
    }
    if (isStillCoded(response.headers, head, length)) throw undecoded();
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
      const wrapped = wrapError(this.plan.failure, error.cause ?? error);
      // Deno and Bun quote the URL, whose query may hold a token.
      wrapped.message = wrapped.message.replace(/(https?:\/\/[^\s?]*)\?[^\s")]*/g, "$1");
      throw wrapped;
    }
  }
}

/** The length of the body as `fetch` delivers it, which for a compressed one is not known. */
function declaredLength(response: Response): number | undefined {
  if (codingsOf(response.headers).length > 0) return undefined;
  const part = partOf(response);
  return part ? part.end - part.start : sentLength(response.headers);
}
