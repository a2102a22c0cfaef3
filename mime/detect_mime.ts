/**
 * Detect a file's media type from its content and name.
 *
 * @module
 */

import { constants, open } from "node:fs/promises";
import { extname } from "node:path";
import { checkBoolean, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { systemError } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { type Content, SAMPLE_LENGTH, sniff } from "./_sniff.ts";
import { mimeForExtension } from "./mime_for_extension.ts";
import type { MimeTable } from "./mime_table.ts";

/** Options for {@linkcode detectMime} and {@linkcode isMime}. */
export interface DetectMimeOptions {
  /** Looks up the file's extension in place of the built-in mappings. */
  table?: MimeTable | undefined;
  /**
   * Whether the file's name counts. Turn it off for an untrusted name, such as an upload's.
   *
   * @default {true}
   */
  useName?: boolean | undefined;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Finds the media type of a file from its content and its name. If the content is of a general
 * kind (text, XML, a zip), the name may refine it. If the two contradict each other, the content
 * wins. For an empty file, or binary data of no known format, the name decides.
 *
 * Requires `allow-read`, and `allow-env` or the flag `--ignore-env`, as {@linkcode sniffMime} does.
 *
 * @example
 * ```ts
 * import { detectMime } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/prices.csv`, "tea,2\n");
 * await writeFile(`${dir}/scan.png`, "%PDF-1.7\n");
 * assert.equal(await detectMime(`${dir}/prices.csv`), "text/csv");
 * assert.equal(await detectMime(`${dir}/scan.png`), "application/pdf");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options How its name counts.
 * @returns The type; `application/octet-stream` if neither content nor name shows it.
 * @throws {Error} With the code `EISDIR` or `EINVAL`, if the path is not a regular file.
 */
export async function detectMime(
  path: string | URL,
  options: DetectMimeOptions = {},
): Promise<string> {
  const action = "detect a media type";
  const file = toPath(action, "path", path);
  const signal = signalOf(action, options);
  const { table = { mimeForExtension }, useName = true } = options;
  if (typeof table?.mimeForExtension !== "function") refuse(action, "table", "a MimeTable", table);
  checkBoolean(action, "useName", useName);

  const content = await gated(signal, async () => {
    const start = await readStart(file);
    signal?.throwIfAborted();
    return await sniff(start, (library) => library.fileTypeFromFile(file));
  });
  signal?.throwIfAborted();
  const named = useName ? table.mimeForExtension(extname(file)) : undefined;
  return named && isRefinedBy(content, named) ? named : content.type ?? "application/octet-stream";
}

async function readStart(path: string): Promise<Uint8Array> {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const file = await open(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const stats = await file.stat();
    if (!stats.isFile()) {
      const code = stats.isDirectory() ? "EISDIR" : "EINVAL";
      const message = `Cannot detect a media type: ${JSON.stringify(path)} is not a regular file`;
      throw systemError(code, message, path);
    }
    const { buffer, bytesRead } = await file.read(
      new Uint8Array(SAMPLE_LENGTH),
      0,
      SAMPLE_LENGTH,
      0,
    );
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

const XML = /[/+]xml$/;
const TEXT =
  /^(text|message)\/|[/+-](json5?|ndjson|yaml|toml|sql|c?sh|php|(java|ecma|type)script|node|la?tex|subrip|mbox|mpegurl|ipynb)$/;

/** For each container, the types that are made of it. */
const REFINEMENTS: ReadonlyMap<string, RegExp> = new Map([
  ["application/zip", /\+zip$|openxmlformats|opendocument|macroenabled|-archive$|kmz$|xpinstall$/],
  ["application/x-cfb", /msword$|vnd\.ms-|visio$/],
  ["application/xml", XML],
  ["text/html", /^text\/(?!plain$)|xhtml\+xml$/],
]);

function isRefinedBy({ type, text }: Content, named: string): boolean {
  if (type === undefined) return true;
  if (type !== "text/plain") return REFINEMENTS.get(type)?.test(named) ?? false;
  return XML.test(named) ? text!.trimStart().startsWith("<") : TEXT.test(named);
}
