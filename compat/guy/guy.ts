import { async, type GuyAsync } from "./async.ts";
import { cfg, type GuyCfg } from "./cfg.ts";
import { fs, type GuyFs } from "./fs.ts";
import { type GuyLft, lft } from "./lft.ts";
import { type GuyObj, obj } from "./obj.ts";
import { type GuyProcess, process } from "./process.ts";
import { type GuyProps, props } from "./props.ts";

/** Every sub-library, in one object. */
export interface Guy {
  /** Defines properties. Modern counterpart: the `object` topic. */
  props: GuyProps;
  /** Timers, in seconds. Modern counterpart: the `async` topic. */
  async: GuyAsync;
  /** Configures instances. Modern counterpart: the `config` topic. */
  cfg: GuyCfg;
  /** Freezes nested values. Modern counterpart: the `object` topic. */
  lft: GuyLft;
  /** Copies objects. Modern counterpart: the `object` topic. */
  obj: GuyObj;
  /** Reads files. Modern counterpart: the `fs` topic. */
  fs: GuyFs;
  /** Exit hooks. Modern counterpart: the `process` topic. */
  process: GuyProcess;
  /**
   * Throws when read. Modern counterpart: `await`.
   *
   * @deprecated The author of guy removed it.
   */
  readonly nowait: never;
}

/**
 * Every sub-library, in one ordinary object.
 *
 * @example
 * ```ts
 * import guy from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(guy.obj.nullify_undefined({ note: undefined }), { note: null });
 * ```
 */
export const guy: Guy = /* @__PURE__ */ Object.defineProperty(
  { props, async, cfg, lft, obj, fs, process } as Guy,
  "nowait",
  // Not enumerable, so that copying and printing the object do not throw.
  {
    configurable: true,
    get(): never {
      throw new Error('Cannot use "guy.nowait": it was removed by the author of guy; use await');
    },
  },
);
