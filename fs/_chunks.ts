import { Buffer } from "node:buffer";
import { open } from "node:fs/promises";
import { withPath } from "../internal/system/system_error.ts";

const SMALL = 64 * 1024;
const LARGE = 1024 * 1024;

/** The buffer for the next read: small files, which are most, never pay for a large one. */
export function nextBuffer(last?: Uint8Array, count?: number): Uint8Array {
  if (last === undefined) return Buffer.allocUnsafeSlow(SMALL);
  return count === SMALL && last.length === SMALL ? Buffer.allocUnsafeSlow(LARGE) : last;
}

/** Hands each chunk of a file to `use`, which must be done with it when it returns or resolves. */
export async function forEachChunk(
  file: string,
  signal: AbortSignal | undefined,
  use: (chunk: Uint8Array) => unknown,
): Promise<void> {
  const handle = await open(file, "r");
  try {
    for (let buffer = nextBuffer();;) {
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, null);
      signal?.throwIfAborted();
      if (bytesRead === 0) return;
      await use(buffer.subarray(0, bytesRead));
      buffer = nextBuffer(buffer, bytesRead);
    }
  } catch (error) {
    throw error === signal?.reason ? error : withPath(error, file);
  } finally {
    await handle.close();
  }
}
