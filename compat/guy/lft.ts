import { checkFunction } from "../../internal/check.ts";
import { deepClone } from "../../object/deep_clone.ts";
import { deepFreeze } from "../../object/deep_freeze.ts";
import type { DeepReadonly } from "../../object/types.ts";
import type { Draft } from "../../object/update.ts";

/** The type of {@linkcode lft}. */
export interface GuyLft {
  /** Freezes a value in place, at every depth. Modern counterpart: `deepFreeze` in `object`. */
  freeze<T>(value: T): DeepReadonly<T>;
  /**
   * Copies a value at every depth, lets `modify` edit the copy, and freezes it. Modern counterpart:
   * `update` in `object`.
   */
  lets<T>(original: T, modify?: ((draft: Draft<T>) => unknown) | null): DeepReadonly<T>;
}

/**
 * Freezes nested values, and makes changed copies of them. Modern counterpart: the `object` topic.
 *
 * @example
 * ```ts
 * import { lft } from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * const before = lft.freeze({ tags: ["new"] });
 * const after = lft.lets(before, (draft) => draft.tags.push("sale"));
 * assert.deepEqual([before.tags, after.tags], [["new"], ["new", "sale"]]);
 * assert.ok(Object.isFrozen(after.tags));
 * ```
 */
export const lft: GuyLft = {
  freeze: deepFreeze,

  lets(original, modify) {
    if (modify) checkFunction("change a copy", "modify", modify);
    // `update` would share branches with the original, and freezing would then reach them.
    const draft = deepClone(original);
    modify?.(draft as never);
    return deepFreeze(draft);
  },
};
