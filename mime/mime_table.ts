/**
 * Your own mappings between media types and extensions.
 *
 * @module
 */

import { checkObject, refuse } from "../internal/check.ts";
import { builtInIndex } from "./_built_in.ts";
import { toEssence, toExtension } from "./_normalize.ts";

/** Options for {@linkcode MimeTable}. */
export interface MimeTableOptions {
  /**
   * Whether the table starts with the built-in mappings.
   *
   * @default {true}
   */
  builtIn?: boolean | undefined;
}

/**
 * Your own mappings between media types and extensions. They affect no other table or function.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { mimeForExtension, MimeTable } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * const table = new MimeTable({ "text/typescript": ["ts", "mts"] });
 * assert.equal(table.mimeForExtension("main.ts"), "text/typescript");
 * assert.equal(table.extensionForMime("image/png"), "png");
 * assert.equal(mimeForExtension("ts"), "video/mp2t");
 * ```
 */
export class MimeTable {
  #types: Map<string, string>;
  #extensions: Map<string, string>;

  /** Creates a table, and {@linkcode MimeTable.prototype.define | define}s each of `mappings`. */
  constructor(
    mappings: Readonly<Record<string, string | readonly string[]>> = {},
    options: MimeTableOptions = {},
  ) {
    checkObject("create a MIME table", "mappings", mappings);
    checkObject("create a MIME table", "options", options);
    const start = (options.builtIn ?? true) ? builtInIndex() : undefined;
    this.#types = new Map(start?.types);
    this.#extensions = new Map(start?.extensions);
    for (const [type, extensions] of Object.entries(mappings)) this.define(type, extensions);
  }

  /**
   * Maps each extension to `type`, and `type` to the first of them. It replaces earlier mappings.
   *
   * @throws {RangeError} If the type or an extension is malformed, or there is no extension.
   */
  define(type: string, extensions: string | readonly string[]): this {
    const action = "define a media type";
    const essence = toEssence(action, type);
    if (!/^[\w!#$&^.+-]+\/[\w!#$&^.+-]+$/.test(essence)) {
      refuse(action, "type", 'a media type such as "text/plain"', type, "string");
    }
    const names = [extensions].flat().map((extension) =>
      toExtension(action, extension) ||
      refuse(action, "extension", 'an extension such as "txt"', extension, "string")
    );
    if (names.length === 0) throw new RangeError(`Cannot ${action}: "extensions" is empty`);
    for (const name of names) this.#types.set(name, essence);
    this.#extensions.set(essence, names[0]!);
    return this;
  }

  /** Gives the media type of an extension, a file name or a path. */
  mimeForExtension(extension: string): string | undefined {
    return this.#types.get(toExtension("look up a media type", extension));
  }

  /** Gives the usual extension of a media type, without a dot. */
  extensionForMime(type: string): string | undefined {
    return this.#extensions.get(toEssence("look up an extension", type));
  }

  /** Lists every extension that the table knows. */
  extensions(): string[] {
    return [...this.#types.keys()];
  }

  /** Lists every media type that the table knows. */
  types(): string[] {
    return [...this.#extensions.keys()];
  }
}
