import { writeFileAtomic } from "../../fs/write_file_atomic.ts";
import { onAbort } from "../../internal/on_abort.ts";
import type { Chunks } from "./writer.ts";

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

/** Replaces a file with the chunks, and settles only once their generator has closed its files. */
export async function writeOutput(
  path: string,
  chunks: Chunks,
  signal: AbortSignal | undefined,
): Promise<void> {
  try {
    await writeFileAtomic(path, chunks, { signal });
  } finally {
    await chunks.return();
  }
}
