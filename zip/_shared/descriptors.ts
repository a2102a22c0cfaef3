import type { Buffer } from "node:buffer";
import fs from "node:fs";
import { withPath } from "../../internal/system/system_error.ts";

/** Fills `buffer` from a file, and returns the part that was filled before the file ended. */
export function readAt(fd: number, path: string, buffer: Buffer, position: number): Buffer {
  let filled = 0;
  try {
    while (filled < buffer.length) {
      const count = fs.readSync(fd, buffer, filled, buffer.length - filled, position + filled);
      if (count === 0) break;
      filled += count;
    }
  } catch (error) {
    throw withPath(error, path);
  }
  return buffer.subarray(0, filled);
}

/** Writes all of `bytes` to a file. An error names `path`. */
export function writeAll(fd: number, path: string, bytes: Uint8Array): void {
  try {
    for (let at = 0; at < bytes.length;) at += fs.writeSync(fd, bytes, at, bytes.length - at);
  } catch (error) {
    throw withPath(error, path);
  }
}
