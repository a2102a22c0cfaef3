import { closeSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";
import { withPath } from "../internal/system/system_error.ts";
import type { LineReader } from "./_line_reader.ts";

/** Gives the lines that each read completes. */
export async function* readBatches(
  reader: LineReader,
): AsyncGenerator<(string | Uint8Array)[], void> {
  while (reader.startLap()) {
    const handle = await open(reader.file, "r");
    try {
      for (let space; (space = reader.space());) {
        yield reader.take((await handle.read(space, 0, space.length, null)).bytesRead);
      }
    } catch (error) {
      throw withPath(error, reader.file);
    } finally {
      await handle.close();
    }
  }
}

/** As {@linkcode readBatches}. */
export function* readBatchesSync(reader: LineReader): Generator<(string | Uint8Array)[], void> {
  while (reader.startLap()) {
    const descriptor = openSync(reader.file, "r");
    try {
      for (let space; (space = reader.space());) {
        yield reader.take(readSync(descriptor, space, 0, space.length, null));
      }
    } catch (error) {
      throw withPath(error, reader.file);
    } finally {
      closeSync(descriptor);
    }
  }
}
