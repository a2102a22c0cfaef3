import { closeSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";
import { withPath } from "./system_error.ts";
import type { LineReader } from "../lines/line_reader.ts";

/** Gives the lines that each read completes. */
export async function* readBatches(
  file: string,
  reader: LineReader,
): AsyncGenerator<(string | Uint8Array)[], void> {
  while (reader.startLap()) {
    const handle = await open(file, "r");
    try {
      for (let space; (space = reader.space());) {
        yield reader.take((await handle.read(space, 0, space.length, null)).bytesRead);
      }
    } catch (error) {
      throw withPath(error, file);
    } finally {
      await handle.close();
    }
  }
}

/** As {@linkcode readBatches}. */
export function* readBatchesSync(
  file: string,
  reader: LineReader,
): Generator<(string | Uint8Array)[], void> {
  while (reader.startLap()) {
    const descriptor = openSync(file, "r");
    try {
      for (let space; (space = reader.space());) {
        yield reader.take(readSync(descriptor, space, 0, space.length, null));
      }
    } catch (error) {
      throw withPath(error, file);
    } finally {
      closeSync(descriptor);
    }
  }
}
