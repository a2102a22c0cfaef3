import { createReadStream, type Stats } from "node:fs";
import { type FileHandle, lstat, open, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { companionOf } from "../internal/system/beside.ts";
import { applyAttributes, place, syncFolder, writerFor } from "../internal/system/draft.ts";
import { ignore, ignoreMissing } from "../internal/system/ignore.ts";
import { unlink } from "../internal/system/patient.ts";
import { ignoreUnsupported, withPath } from "../internal/system/system_error.ts";

/** The file that a part is the start of. It is stored, so a new field must be optional. */
export interface Origin {
  version: 1;
  /** The SHA-256 of the URL, which may hold a token. */
  url: string;
  /** The SHA-256 of the URL after redirects, without its query. Older releases did not store it. */
  finalUrl?: string;
  /** The checksum that the download was given, if any. */
  sha256?: string | undefined;
  etag: string | null;
  lastModified: string | null;
  /** What `If-Range` may be given. */
  validator: string | null;
  size: number | null;
}

/** The start of a download in `.<name>.part`, and its origin in `.<name>.part.json`. */
export class PartFile {
  readonly #target: string;
  readonly #path: string;
  /** The file that it will replace. */
  readonly #old: Stats | undefined;

  private constructor(target: string, path: string, old: Stats | undefined) {
    this.#target = target;
    this.#path = path;
    this.#old = old;
  }

  /** The part of the file `target`, which is no link. */
  static async of(target: string): Promise<PartFile> {
    const old = await lstat(target).catch(ignoreMissing);
    return new PartFile(target, await companionOf(target, ".part"), old);
  }

  /** What an earlier try left, if it is of use. */
  async find(): Promise<{ origin: Origin; length: number } | undefined> {
    const stats = await lstat(this.#path).catch(ignoreMissing);
    if (!stats?.isFile() || stats.size === 0) return undefined;
    const origin = await readFile(`${this.#path}.json`, "utf8").then(JSON.parse).catch(ignore);
    return origin?.version === 1 ? { origin, length: stats.size } : undefined;
  }

  /** The first `length` bytes. */
  read(length: number): AsyncIterable<Uint8Array> {
    return createReadStream(this.#path, { end: length - 1, highWaterMark: 1024 * 1024 });
  }

  /** Starts empty. Without an `origin`, no later try goes on from it. */
  async restart(origin: Origin | undefined): Promise<void> {
    await this.remove();
    // A private file must not be open to others while it is being written.
    await writeFile(this.#path, "", { flag: "wx", mode: this.#old ? 0o600 : 0o666 })
      .catch(this.#blame);
    if (origin) await this.describe(origin);
  }

  /** Replaces the origin. A kill in between leaves none, and the next try starts over. */
  async describe(origin: Origin): Promise<void> {
    await unlink(`${this.#path}.json`).catch(ignoreMissing);
    await writeFile(`${this.#path}.json`, JSON.stringify(origin), { flag: "wx" });
  }

  /** Writes chunks after the first `offset` bytes. What has come before a failure stays. */
  async write(offset: number, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    await this.#withHandle("r+", (handle) => handle.truncate(offset).catch(this.#blame));
    await this.#withHandle("a", async (handle) => {
      const write = writerFor(handle, this.#target);
      for await (const chunk of chunks) await write(chunk);
    });
  }

  /** Flushes the part, and puts it in the place of the target, whose mode and owner it takes. */
  async publish(signal: AbortSignal): Promise<void> {
    await this.#withHandle("r+", async (handle) => {
      await handle.sync().catch(ignoreUnsupported).catch(this.#blame);
      signal.throwIfAborted();
      await applyAttributes(handle, { mode: this.#old?.mode, owner: this.#old }).catch(this.#blame);
    });
    await place(this.#path, this.#target, { action: "write file", overwrite: true, signal })
      .catch(this.#blame);
    await this.remove();
    await syncFolder(dirname(this.#target));
  }

  /** Removes both files. */
  async remove(): Promise<void> {
    await unlink(`${this.#path}.json`).catch(ignoreMissing);
    await unlink(this.#path).catch(ignoreMissing);
  }

  async #withHandle(flags: string, use: (handle: FileHandle) => Promise<void>): Promise<void> {
    const handle = await open(this.#path, flags);
    await use(handle).finally(() => handle.close());
  }

  readonly #blame = (error: unknown): never => {
    throw withPath(error, this.#target, this.#path);
  };
}
