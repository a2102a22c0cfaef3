import { checkBytes, refuse } from "../internal/check.ts";
import { flattenAsync } from "../internal/flatten.ts";
import { type LineOptions, LineReader } from "../internal/lines/line_reader.ts";
import { signalOf } from "../internal/on_abort.ts";
import { Source } from "../internal/system/source.ts";
import { startTimer } from "../internal/timer.ts";
import type { ClosableAsyncIterator } from "../fs/types.ts";
import { checkStream } from "./_check_stream.ts";
import type { ByteSource } from "./stream_options.ts";

type Batches<T> = AsyncGenerator<T[], void>;
type Line = string | Uint8Array;

/** The milliseconds for which a first line waits for the bytes that would confirm its encoding. */
const DETECTION_WAIT = 100;

/** Iterates over what `convert` makes of the lines of a stream, and cancels it on leaving. */
export function iterateLines<T>(
  action: string,
  input: ByteSource | Blob,
  options: LineOptions & { signal?: AbortSignal | undefined },
  convert: (lines: Batches<Line>) => Batches<T>,
): ClosableAsyncIterator<T> {
  const signal = signalOf(action, options);
  const reader = new LineReader(action, undefined, options);
  const isBlob = /^\[object (Blob|File)\]$/.test(Object.prototype.toString.call(input));
  if (!isBlob) checkStream(action, "source", input);
  if (!isBlob && (options.loops ?? 1) > 1) {
    refuse(action, "loops", "at most 1, unless the source is a Blob", options.loops, "number");
  }
  // A chunk of text would be encoded as UTF-8, and then decoded as something else.
  const toChunk = (reader.encoding ?? "utf-8") === "utf-8" ? undefined : (chunk: unknown) => {
    checkBytes(action, "chunk", chunk);
    return chunk as Uint8Array;
  };
  const open = (): Source =>
    new Source(action, isBlob ? (input as Blob).stream() : input as ByteSource, toChunk);
  // Opened at once, so that closing cancels the stream even before the first step.
  let source = open();
  const closing = new AbortController();

  async function* laps(): Batches<Line> {
    try {
      for (let lap = 0; reader.startLap(); lap++) {
        if (lap > 0) source = open();
        yield* readLap(reader, source, closing.signal);
      }
    } catch (error) {
      if (!closing.signal.aborted) throw error;
    }
  }
  return flattenAsync(convert(laps()), signal, async () => {
    if (closing.signal.aborted) return;
    closing.abort();
    await source.cancel(signal?.reason);
  });
}

async function* readLap(reader: LineReader, source: Source, signal: AbortSignal): Batches<Line> {
  let rest: Uint8Array | undefined = new Uint8Array(0);
  let overdue: Promise<true> | undefined;
  let stopTimer: (() => void) | undefined;
  try {
    for (let space; (space = reader.space());) {
      if (rest?.length === 0) {
        const next = source.read(signal);
        if (reader.holdsLines) {
          overdue ??= new Promise((done) =>
            stopTimer = startTimer(() => done(true), DETECTION_WAIT)
          );
          // Neither a pause nor a failure of the stream may hold back a complete line.
          if (await Promise.race([next.then(() => false, () => true), overdue])) {
            yield reader.flush();
            if (!(space = reader.space())) return;
          }
        }
        if ((rest = await next)?.length === 0) continue;
      }
      const piece: Uint8Array = rest?.subarray(0, space.length) ?? new Uint8Array(0);
      space.set(piece);
      rest = rest?.subarray(piece.length);
      yield reader.take(piece.length);
    }
  } finally {
    stopTimer?.();
  }
}
