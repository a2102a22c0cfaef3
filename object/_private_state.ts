import type { Fields } from "./_kind.ts";
import { deepEqual } from "./deep_equal.ts";

/**
 * Whether an instance without properties is known to keep state where no proxy or copy has it.
 * One that is merely empty must still be drafted, or filling it would change the base.
 */
export function hasOnlyPrivateState(instance: Fields): boolean {
  if (Reflect.ownKeys(instance).length > 0) return false;
  const prototype = Object.getPrototypeOf(instance);
  // The source of a class is the only place where its private names show.
  for (
    let type = prototype.constructor;
    typeof type === "function";
    type = Object.getPrototypeOf(type)
  ) {
    if (/\.#[\p{ID_Start}_$]/u.test(Function.prototype.toString.call(type))) return true;
  }
  // A compiler may have moved the fields into WeakMaps.
  return !deepEqual(instance, Object.create(prototype));
}
