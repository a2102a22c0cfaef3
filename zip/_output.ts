import { writeFileAtomic } from "../fs/write_file_atomic.ts";
import { onAbort } from "../internal/on_abort.ts";

/** How many chunks, of at most 256 KiB, zip.js may be ahead of the disk. */
const BACKLOG = 16;

/** For each path, what settles once all the calls that have asked for it are over. */
const lines = new Map<string, Promise<unknown>>();

/** Runs `work` after the earlier calls for the same path, so that no append undoes another. */
export async function inTurn(
  path: string,
  signal: AbortSignal | undefined,
  work: () => Promise<void>,
): Promise<void> {
  signal?.throwIfAborted();
  const earlier = lines.get(path) ?? Promise.resolve();
  const mine = new Promise<void>((resolve, reject) => {
    const unwatch = onAbort(signal, () => reject(signal!.reason));
    earlier.then(unwatch).then(resolve);
  }).then(work);
  const line = earlier.then(() => mine).catch(() => {}).then(() => {
    if (lines.get(path) === line) lines.delete(path);
  });
  lines.set(path, line);
  await mine;
}

/** Replaces a file with all that `produce` writes, and settles only once `produce` has ended. */
export async function writeOutput(
  path: string,
  signal: AbortSignal | undefined,
  produce: (output: WritableStream<Uint8Array>, stopped: AbortSignal) => Promise<void>,
): Promise<void> {
  // zip.js adds fields to the errors that pass through it, so the streams carry a stand-in.
  const standIn = new Error("The archive was given up");
  let failure: unknown;
  let breakOff!: () => void;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>(
    { start: (controller) => void (breakOff = () => controller.error(standIn)) },
    undefined,
    { highWaterMark: BACKLOG },
  );
  const stop = new AbortController();
  const unwatch = onAbort(signal, () => stop.abort(signal!.reason));
  const producing = produce(writable, stop.signal).catch((error) => {
    failure = error;
    breakOff();
  });
  try {
    await writeFileAtomic(path, readable.values({ preventCancel: true }), { signal });
  } catch (error) {
    stop.abort();
    breakOff();
    throw error === standIn ? failure : error;
  } finally {
    unwatch();
    await producing;
  }
}
