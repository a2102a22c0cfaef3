import { realpath } from "node:fs/promises";
import { type Folder, toPrefix } from "./folder_queue.ts";

/** Keeps a walk that follows symbolic links finite. */
export class LinkGuard {
  /** The real paths of the folders that were entered through links. */
  readonly #entered = new Set<string>();

  /** Whether to enter the link at `path`, which `folder` holds. */
  async mayEnter(folder: Folder, path: string): Promise<boolean> {
    const real = toPrefix(await realpath(path));
    const isLoop = toPrefix(await realpath(folder.path)).startsWith(real);
    // Folders that link to one another would otherwise be listed in every order.
    if (isLoop || (folder.linked && this.#entered.has(real))) return false;
    this.#entered.add(real);
    return true;
  }
}
