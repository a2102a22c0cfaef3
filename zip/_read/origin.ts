// Opens an archive from whatever the caller gives: a path, bytes, a Blob or a stream.

import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LimitError } from "../../errors/limit_error.ts";
import { checkBytes, refuse } from "../../internal/check.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { unlinkSync } from "../../internal/system/patient.ts";
import { Source } from "../../internal/system/source.ts";
import { toPath } from "../../internal/system/to_path.ts";
import { isBlob, isBytes, isStream, MAX_SLICE } from "../_shared/data.ts";
import { writeAll } from "../_shared/descriptors.ts";
import type { ZipSource, ZipStreamSource } from "../types.ts";
import { ArchiveFile } from "./archive_file.ts";
import type { ReadOptions } from "./options.ts";

/** The most bytes that are written without a look at the clock. */
const LARGEST_WRITE = 1024 * 1024;

type Origin = string | Uint8Array | Blob | ZipStreamSource;

/** Checks the argument that gives an archive. */
export function toOrigin(
  action: string,
  name: string,
  source: ZipSource | ZipStreamSource,
): Origin {
  if (typeof source === "string" || source instanceof URL) return toPath(action, name, source);
  if (isBytes(source)) return source;
  if (isBlob(source)) {
    if (source.size <= MAX_SLICE) return source;
    const expected = "a path or a stream, for an archive of 4 GiB or more";
    refuse(action, name, expected, source.size, "number");
  }
  if (isStream(source)) return source;
  return refuse(action, name, "a path, a file: URL, a Uint8Array, a Blob or a stream", source);
}

/** Opens an archive. A stream is read to its end first, and is cancelled after a failure. */
export async function openArchive(
  action: string,
  origin: Origin,
  options: ReadOptions,
  readAhead?: number,
): Promise<ArchiveFile> {
  if (typeof origin === "string" || isBytes(origin) || isBlob(origin)) {
    options.signal?.throwIfAborted();
    return new ArchiveFile(action, origin, readAhead);
  }
  const source = new Source(action, origin, (chunk) => {
    // Text means that the stream has been decoded, and that bytes are lost.
    checkBytes(action, "chunk", chunk);
    return chunk as Uint8Array;
  });
  try {
    options.signal?.throwIfAborted();
    return new ArchiveFile(action, await spool(action, source, options), readAhead);
  } catch (error) {
    await source.cancel(error);
    throw error;
  }
}

/** Copies a stream to a temporary file, since an archive is read from its end. */
async function spool(
  action: string,
  source: Source,
  { signal, maxArchiveBytes }: ReadOptions,
): Promise<{ fd: number; path: string }> {
  const path = join(tmpdir(), `.${crypto.randomUUID()}.tmp`);
  const fd = fs.openSync(path, "wx+", 0o600);
  try {
    // Without a name, the file is freed when it is closed, even if the process is killed.
    unlinkSync(path);
    const pacer = new Pacer(signal);
    let size = 0;
    for await (const chunk of source.chunks(signal)) {
      if ((size += chunk.length) > maxArchiveBytes) {
        const message = `Cannot ${action}: the stream has more than ${maxArchiveBytes} bytes`;
        throw new LimitError(message, { limit: maxArchiveBytes, option: "maxArchiveBytes" });
      }
      for (let at = 0; at < chunk.length; at += LARGEST_WRITE) {
        writeAll(fd, path, chunk.subarray(at, at + LARGEST_WRITE));
        await pacer.step();
      }
      await pacer.step();
    }
    return { fd, path };
  } catch (error) {
    fs.closeSync(fd);
    throw error;
  }
}
