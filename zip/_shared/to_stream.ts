import { onAbort } from "../../internal/on_abort.ts";

/**
 * Makes a stream of what `produce` yields, no faster than it is read. A cancel or an abort reaches
 * `produce` through its signal; it is started even then, so that it can close what it holds.
 *
 * It runs in a loop that starts here and not in `pull`, and so in the async context of the caller,
 * whoever reads the stream.
 */
export function toStream(
  produce: (signal: AbortSignal) => AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): ReadableStream<Uint8Array> {
  const stop = new AbortController();
  let isWanted = false;
  let wake: (() => void) | undefined;
  const want = (): void => {
    isWanted = true;
    wake?.();
  };
  const halt = (reason: unknown): void => {
    stop.abort(reason);
    want();
  };
  const demand = (): Promise<void> | undefined =>
    isWanted ? undefined : new Promise((resolve) => wake = resolve);

  async function pump(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    if (signal?.aborted) halt(signal.reason);
    const unwatch = onAbort(signal, () => halt(signal!.reason));
    try {
      await demand();
      for await (const chunk of produce(stop.signal)) {
        stop.signal.throwIfAborted();
        isWanted = false;
        controller.enqueue(chunk);
        await demand();
        stop.signal.throwIfAborted();
      }
      controller.close();
    } catch (error) {
      controller.error(error);
    } finally {
      unwatch();
    }
  }

  let output!: ReadableStreamDefaultController<Uint8Array>;
  const stream = new ReadableStream<Uint8Array>({
    start: (controller) => void (output = controller),
    pull: want,
    cancel(reason): Promise<void> {
      halt(reason);
      return pumping;
    },
  }, { highWaterMark: 0 });
  const pumping = pump(output);
  return stream;
}
