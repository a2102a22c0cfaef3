import { Buffer } from "node:buffer";
import { hashFileSync } from "../../fs/hash_file.ts";
import { readLinesSync } from "../../fs/read_lines.ts";
import { checkLimit, refuse } from "../../internal/check.ts";

/** Options for `walk_lines`. */
export interface GuyWalkLinesCfg<Decode extends boolean = boolean> {
  /** `false` gives each line as a `Buffer`. Default: `true`. */
  decode?: Decode | undefined;
  /** The encoding of the file, such as `"windows-1252"`. Default: UTF-8 or UTF-16, as detected. */
  encoding?: string | undefined;
}

/** Options for `walk_circular_lines`. The walk ends at whichever limit comes first. */
export interface GuyWalkCircularLinesCfg<Decode extends boolean = boolean>
  extends GuyWalkLinesCfg<Decode> {
  /** How many times to go through the file, up to `Infinity`. Default: 1. */
  loop_count?: number | undefined;
  /** How many lines to give in all. Default: `Infinity`. */
  line_count?: number | undefined;
}

/** Options for `get_content_hash`. */
export interface GuyContentHashCfg {
  /** How many of the 40 hexadecimal digits to keep, from the start. Default: all. */
  length?: number | undefined;
}

/** The type of {@linkcode fs}. Each function is synchronous, and requires `allow-read`. */
export interface GuyFs {
  /** Goes through the lines of a file. Modern counterpart: `readLinesSync` in `fs`. */
  walk_lines<Decode extends boolean = true>(
    path: string | URL,
    cfg?: GuyWalkLinesCfg<Decode> | null,
  ): Generator<Decode extends false ? Buffer : string, void, undefined>;
  /**
   * Goes through the lines of a file, again and again. Modern counterpart: `readLinesSync` in `fs`,
   * with `loops` and `limit`.
   */
  walk_circular_lines<Decode extends boolean = true>(
    path: string | URL,
    cfg?: GuyWalkCircularLinesCfg<Decode> | null,
  ): Generator<Decode extends false ? Buffer : string, void, undefined>;
  /** Gives a file's SHA-1 digest in hexadecimal. Modern counterpart: `hashFileSync` in `fs`. */
  get_content_hash(path: string | URL, cfg?: GuyContentHashCfg | null): string;
}

const SHA1_DIGITS = 40;

/**
 * Reads files, synchronously. Modern counterpart: the `fs` topic.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { fs } from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = mkdtempSync(join(tmpdir(), "rota-"));
 * const path = join(dir, "rota.txt");
 * writeFileSync(path, "Ada\nBob\n");
 * const turns = fs.walk_circular_lines(path, { loop_count: Infinity, line_count: 3 });
 * assert.deepEqual([...turns], ["Ada", "Bob", "Ada"]);
 * rmSync(dir, { recursive: true });
 * ```
 */
export const fs: GuyFs = {
  walk_lines: (path, cfg) => walk(path, { decode: cfg?.decode, encoding: cfg?.encoding }) as never,

  walk_circular_lines: (path, cfg) => walk(path, cfg ?? {}) as never,

  get_content_hash(path, cfg) {
    const length = cfg?.length ?? SHA1_DIGITS;
    if (!Number.isInteger(length) || length < 1 || length > SHA1_DIGITS) {
      refuse("hash a file", "length", `an integer from 1 to ${SHA1_DIGITS}`, length, "number");
    }
    return hashFileSync(path, { algorithm: "sha1" }).slice(0, length);
  },
};

function walk(path: string | URL, cfg: GuyWalkCircularLinesCfg): Iterable<string | Buffer> {
  const loops = cfg.loop_count ?? 1;
  const limit = cfg.line_count ?? Infinity;
  checkLimit("read lines", "loop_count", loops, 0);
  checkLimit("read lines", "line_count", limit, 0);
  const bytes = !(cfg.decode ?? true);
  return generate(readLinesSync(path, { loops, limit, bytes, encoding: cfg.encoding }));
}

function* generate(lines: Iterable<string | Uint8Array>): Generator<string | Buffer> {
  for (const line of lines) yield typeof line === "string" ? line : Buffer.from(line);
}
