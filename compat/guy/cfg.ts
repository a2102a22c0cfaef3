import { resolveOptions } from "../../config/resolve_options.ts";
import { checkObject } from "../../internal/check.ts";
import { setOwn } from "../../internal/set_own.ts";
import { defineHidden } from "../../object/define_hidden.ts";
import { createTypes } from "./types.ts";

/** The type of {@linkcode cfg}. */
export interface GuyCfg {
  /**
   * Sets up an instance, from its constructor. Modern counterpart: `resolveOptions` in `config`.
   *
   * 1. `self.cfg` becomes a frozen copy of `cfg`, laid key by key over the class's
   *    `C.defaults.constructor_cfg`.
   * 2. `self.types`, which is not enumerable, becomes `types` or a new {@linkcode GuyTypes}.
   * 3. The class's static `declare_types`, if it has one, is called with `self`.
   *
   * In TypeScript, give the class the two fields with `declare`.
   */
  configure_with_types(self: object, cfg?: object | null, types?: object | null): void;
}

interface ConfigurableClass {
  C?: { defaults?: { constructor_cfg?: object } };
  declare_types?(self: object): unknown;
}

/**
 * Configures instances of classes. Modern counterpart: the `config` topic.
 *
 * @example
 * ```ts
 * import { cfg, type GuyTypes } from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * class Pool {
 *   static C = { defaults: { constructor_cfg: { size: 4, name: "main" } } };
 *   static declare_types({ types, cfg }: Pool) {
 *     types.declare("constructor_cfg", {
 *       tests: { "size is a count": (x: Pool["cfg"]) => types.isa.cardinal(x.size) },
 *     });
 *     types.validate.constructor_cfg(cfg);
 *   }
 *
 *   declare cfg: { size: number; name: string };
 *   declare types: GuyTypes;
 *   constructor(options?: Partial<Pool["cfg"]>) {
 *     cfg.configure_with_types(this, options);
 *   }
 * }
 * assert.deepEqual(new Pool({ size: 8 }).cfg, { size: 8, name: "main" });
 * assert.throws(() => new Pool({ size: -1 }), /size is a count/);
 * ```
 */
export const cfg: GuyCfg = {
  configure_with_types(self, given, types) {
    checkObject("configure", "self", self);
    checkObject("configure", "cfg", given ?? {});
    const owner = self.constructor as ConfigurableClass | undefined;
    // Spread first, since guy replaces a nested default where `resolveOptions` would merge it.
    setOwn(self, "cfg", resolveOptions({ ...owner?.C?.defaults?.constructor_cfg, ...given }));
    defineHidden(self, "types", types ?? createTypes());
    owner?.declare_types?.(self);
  },
};
