import { Buffer } from "node:buffer";
import { type FileHandle, open } from "node:fs/promises";
import { sleep } from "../async/sleep.ts";
import { ParseError } from "../errors/parse_error.ts";
import { detectEncoding } from "../internal/detect_encoding.ts";
import { type Write, writerFor } from "../internal/system/draft.ts";
import { ignore } from "../internal/system/ignore.ts";
import { ignoreUnsupported, withPath } from "../internal/system/system_error.ts";

const LF = 0x0a;

/** The most bytes that wait for a write, but for a single chunk. */
const BACKLOG = 256 * 1024;

/** How to append. */
export interface Appending {
  action: string;
  mode: number | undefined;
  signal: AbortSignal | undefined;
}

/**
 * Appends chunks of whole lines. No chunk is split between writes, so those of several processes
 * do not mix.
 */
export async function appendLines(
  file: string,
  chunks: AsyncIterable<Uint8Array>,
  { action, mode, signal }: Appending,
): Promise<void> {
  signal?.throwIfAborted();
  const blame = (error: unknown): Promise<never> => Promise.reject(withPath(error, file));
  const handle = await open(file, "a+", mode ?? 0o666);
  try {
    const isOpenEnded = await endsMidLine(action, handle, file).catch(blame);
    // Without the signal, which could stop a write within a line.
    await writeBehind(chunks, writerFor(handle, file, undefined, Infinity), isOpenEnded);
    await handle.sync().catch(ignoreUnsupported).catch(blame);
  } finally {
    await handle.close();
  }
}

/** Also refuses a file that UTF-8 would spoil. */
async function endsMidLine(action: string, handle: FileHandle, file: string): Promise<boolean> {
  const read = async (position: number, length: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, (await handle.read(bytes, 0, length, position)).bytesRead);
  };
  const { size } = await handle.stat();
  if (size === 0) return false;
  const { encoding, start } = detectEncoding(await read(0, 1024), undefined, file);
  if (encoding !== "utf-8") {
    const message = `Cannot ${action}: the file is ${encoding.toUpperCase()}; save it as UTF-8`;
    throw new ParseError(message, { file, line: 1, column: 1 });
  }
  if (size === start || (await read(size - 1, 1))[0] === LF) return false;
  // Another process may be in the middle of a write.
  await sleep(20);
  return (await handle.stat()).size === size;
}

/** Writes each chunk at once, or else together with all that come during the write before. */
async function writeBehind(
  chunks: AsyncIterable<Uint8Array>,
  write: Write,
  startsLine: boolean,
): Promise<void> {
  let backlog: Uint8Array[] = startsLine ? [Uint8Array.of(LF)] : [];
  let length = 0;
  let writing: Promise<void> | undefined;
  let hasFailed = false;
  const flush = async (): Promise<void> => {
    while (backlog.length > 0) {
      const bytes = Buffer.concat(backlog);
      [backlog, length] = [[], 0];
      await write(bytes);
    }
    writing = undefined;
  };
  try {
    for await (const chunk of chunks) {
      if (chunk.length === 0) continue;
      backlog.push(chunk);
      length += chunk.length;
      if (!writing) (writing = flush()).catch(() => hasFailed = true);
      else if (hasFailed || length >= BACKLOG) await writing;
    }
  } catch (error) {
    await writing?.catch(ignore);
    throw error;
  }
  await writing;
}
