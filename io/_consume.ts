import { LimitError } from "../errors/limit_error.ts";
import { Source } from "../internal/system/source.ts";
import { checkLimit } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { checkStream } from "./_check_stream.ts";
import type { ByteSource, StreamOptions } from "./stream_options.ts";

/** Hands `use` the chunks of a stream, within its limit, and closes the stream on any failure. */
export async function consume<T>(
  action: string,
  stream: ByteSource,
  options: StreamOptions,
  byteLimit: number,
  use: (chunks: AsyncIterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  checkStream(action, "stream", stream);
  const source = new Source(action, stream);
  try {
    const signal = signalOf(action, options);
    const { maxBytes = byteLimit } = options;
    checkLimit(action, "maxBytes", maxBytes, 0);
    return await use(async function* () {
      let length = 0;
      for (let chunk; (chunk = await source.read(signal));) {
        if ((length += chunk.length) > maxBytes) {
          const message = `Cannot ${action}: it is longer than ${maxBytes} bytes`;
          throw new LimitError(message, { limit: maxBytes, option: "maxBytes" });
        }
        yield chunk;
      }
    }());
  } catch (error) {
    await source.cancel(error);
    throw error;
  }
}
